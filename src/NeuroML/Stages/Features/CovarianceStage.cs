using NeuroML.Signal;

namespace NeuroML;

[Stage(
    "covariance",
    "The shrunk covariance of each pair of channels in each band, in µV². Follow it with `tangent-space`. "
        + "A flat epoch gives 1e-18 on the diagonal."
)]
internal sealed record CovarianceStage : FeatureStage
{
    public const string Infix = ".covariance.";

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
        // A filter needs room between its edge and half the rate.
        int n = input.Channels.Count;
        double top = 0.47 * input.SampleRate;
        FrequencyBand[] bands = [.. Bands.Where(band => band.LowHz < 0.95 * top)];
        string[] pairs = [.. input.Channels.SelectMany((first, i) => input.Channels.Skip(i).Select(second => $"{first}/{second}"))];
        string changes = Listed(
            Bands
                .Where(band => band.HighHz > top)
                .Select(band => bands.Contains(band) ? Say($"{band.Name} ends at {top} Hz") : $"{band.Name} is dropped")
        );
        return new FeaturePlan([.. bands.SelectMany(band => pairs.Select(pair => pair + Infix + band.Name))], (row, epoch, output) =>
            row.Once(AllEpochs).AsSpan(epoch * output.Length, output.Length).CopyTo(output)
        )
        {
            Notice = changes.Length == 0 ? null : Say($"at a rate of {input.SampleRate} Hz, {changes}."),
        };

        // Band by band, so that only one filtered copy is held at a time.
        float[] AllEpochs(StageRow row)
        {
            float[] values = new float[row.Epochs.Count * bands.Length * pairs.Length];
            foreach ((int b, FrequencyBand band) in bands.Index())
            {
                IirFilter filter = IirDesign.Butterworth(
                    4,
                    band.LowHz > 0 ? band.LowHz : null,
                    Math.Min(band.HighHz, top),
                    input.SampleRate
                );
                Recording filtered = row.Recording.Change(samples => filter.ApplyZeroPhase(samples, n));
                foreach ((int e, Epoch epoch) in row.Epochs.Index())
                {
                    Covariances.Shrunk(
                        filtered.Block(epoch.Start, epoch.Length),
                        n,
                        Shrinkage,
                        values.AsSpan(((e * bands.Length) + b) * pairs.Length, pairs.Length)
                    );
                }
            }

            return values;
        }
    }
}
