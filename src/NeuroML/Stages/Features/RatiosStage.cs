namespace NeuroML;

/// <summary>A flat signal gives a ratio of 1.</summary>
[Stage("ratios", "The power in one band over that in another, for each channel.")]
internal sealed record RatiosStage : BandStage
{
    [Option("pairs", "Each as `numerator/denominator`.", IsMain = true)]
    public IReadOnlyList<string> Pairs { get; init; } = ["theta/beta", "alpha/beta", "theta/alpha", "delta/alpha"];

    [Option("log", "Whether to take the base-10 logarithm.")]
    public bool Log { get; init; }

    protected override IEnumerable<FrequencyBand> Used => Bands.Where(band => Pairs.SelectMany(Split).Contains(band.Name));

    protected internal override string? FindFault() =>
        base.FindFault()
        ?? (Pairs.Count == 0 ? "`pairs` is empty." : null)
        ?? Pairs
            .Where(pair => Split(pair) is not [_, _] || Split(pair).Except(Bands.Select(band => band.Name)).Any())
            .Select(pair =>
                $"{Quoted(pair)} must be two bands with a slash between. The bands are: {Listed(Bands.Select(band => band.Name))}."
            )
            .FirstOrDefault();

    protected override FeaturePlan Plan(SignalLayout input, FrequencyBand[] carried)
    {
        FrequencyBand[][] pairs =
        [
            .. Pairs
                .Select(pair => Split(pair).SelectMany(name => carried.Where(band => band.Name == name)).ToArray())
                .Where(pair => pair.Length == 2),
        ];
        return FeaturePlan.PerChannel(
            input,
            [.. pairs.Select(pair => $"{(Log ? "log-" : "")}ratio.{pair[0].Name}-{pair[1].Name}")],
            (row, epoch, channel, output) =>
            {
                for (int i = 0; i < pairs.Length; i++)
                {
                    double ratio = Power(row, epoch, channel, pairs[i][0]) / Power(row, epoch, channel, pairs[i][1]);
                    output[i] = (float)(Log ? Math.Log10(ratio) : ratio);
                }
            }
        );
    }

    private static string[] Split(string pair) => pair.Split('/', StringSplitOptions.TrimEntries);
}
