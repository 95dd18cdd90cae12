namespace NeuroML;

/// <summary>Measures hemispheric asymmetry as the log ratio of two facing channels' band power. Two flat channels give 0.</summary>
[Stage("asymmetry", "ln(right power) − ln(left power) in each band, for each pair of channels that face each other.")]
internal sealed record AsymmetryStage : BandStage
{
    protected override FeaturePlan Plan(SignalLayout input, FrequencyBand[] carried)
    {
        Comparison[] comparisons =
        [
            .. Electrodes
                .Facing(input.Channels, input.Positions)
                .SelectMany(pair => carried.Select(band => new Comparison(pair.Left, pair.Right, band))),
        ];
        if (comparisons.Length == 0)
        {
            return FeaturePlan.StepAside("no two channels face each other across the midline");
        }

        string[] names = [.. comparisons.Select(c => $"{input.Channels[c.Left]}/{input.Channels[c.Right]}.asymmetry.{c.Band.Name}")];
        return new FeaturePlan(names, (row, epoch, output) =>
        {
            for (int i = 0; i < comparisons.Length; i++)
            {
                (int left, int right, FrequencyBand band) = comparisons[i];
                output[i] = (float)Math.Log(Power(row, epoch, right, band) / Power(row, epoch, left, band));
            }
        });
    }

    private readonly record struct Comparison(int Left, int Right, FrequencyBand Band);
}
