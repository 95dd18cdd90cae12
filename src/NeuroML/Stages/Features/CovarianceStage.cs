using NeuroML.Signal;

namespace NeuroML;

[Stage(
    "covariance",
    "The shrunk covariance of each pair of channels in each band, in µV². Follow it with `tangent-space`. "
        + "A flat epoch gives 1e-18 on the diagonal."
)]
internal sealed record CovarianceStage : FeatureStage
{
    /// <summary>The part of a feature's name by which <c>tangent-space</c> recognises a covariance.</summary>
    public const string Infix = ".covariance.";

    // A filter needs room between its high edge and half the rate, and between its two edges.
    private const double HighestEdgeShareOfRate = 0.47;
    private const double HighestLowEdgeShare = 0.95;

    [Option("bands", CarriedBands.Summary)]
    public IReadOnlyList<FrequencyBand> Bands { get; init; } = FrequencyBand.Classical;

    [Option(
        "shrinkage",
        "The share that is moved toward a multiple of the identity, which restores the rank lost to a reference or to ICA.",
        Min = 0.00001,
        Max = 1
    )]
    public double Shrinkage { get; init; } = 0.05;

    protected internal override string? FindFault() => CarriedBands.Validate(Bands);

    protected override FeaturePlan Plan(SignalLayout input)
    {
        int channels = input.Channels.Count;
        double topHz = HighestEdgeShareOfRate * input.SampleRate;
        FrequencyBand[] bands = [.. Bands.Where(band => band.LowHz < HighestLowEdgeShare * topHz)];
        string[] pairs = [.. input.Channels.SelectMany((first, i) => input.Channels.Skip(i).Select(second => $"{first}/{second}"))];
        string[] slots = [.. bands.SelectMany(band => pairs.Select(pair => pair + Infix + band.Name))];
        string changes = Listed(
            Bands
                .Where(band => band.HighHz > topHz)
                .Select(band => bands.Contains(band) ? Say($"{band.Name} ends at {topHz} Hz") : $"{band.Name} is dropped")
        );
        return new FeaturePlan(slots, CopyEpoch)
        {
            Notice = changes.Length == 0 ? null : Say($"at a rate of {input.SampleRate} Hz, {changes}."),
        };

        void CopyEpoch(StageRow row, int epoch, Span<float> output) =>
            row.Once(AllEpochs).AsSpan(epoch * output.Length, output.Length).CopyTo(output);

        // It works band by band, so that only one filtered copy is held at a time.
        float[] AllEpochs(StageRow row)
        {
            float[] values = new float[row.Epochs.Count * bands.Length * pairs.Length];
            foreach ((int b, FrequencyBand band) in bands.Index())
            {
                double? lowHz = band.LowHz > 0 ? band.LowHz : null;
                IirFilter filter = IirDesign.Butterworth(order: 4, lowHz, Math.Min(band.HighHz, topHz), input.SampleRate);
                Recording filtered = row.Recording.Change(samples => filter.ApplyZeroPhase(samples, channels));
                foreach ((int e, Epoch epoch) in row.Epochs.Index())
                {
                    Span<float> triangle = values.AsSpan(((e * bands.Length) + b) * pairs.Length, pairs.Length);
                    Covariances.Shrunk(filtered.Block(epoch.Start, epoch.Length), channels, Shrinkage, triangle);
                }
            }

            return values;
        }
    }
}
