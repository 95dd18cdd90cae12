namespace NeuroML;

/// <summary>Computes ratios of band power, such as theta over beta. A flat signal gives a ratio of 1.</summary>
[Stage("ratios", "The power in one band over that in another, for each channel.")]
internal sealed record RatiosStage : BandStage
{
    [Option("pairs", "Each as `numerator/denominator`.", IsMain = true)]
    public IReadOnlyList<string> Pairs { get; init; } = ["theta/beta", "alpha/beta", "theta/alpha", "delta/alpha"];

    [Option("log", "Whether to take the base-10 logarithm.")]
    public bool Log { get; init; }

    protected override IEnumerable<FrequencyBand> Used => Bands.Where(band => Pairs.SelectMany(Split).Contains(band.Name));

    protected internal override string? FindFault()
    {
        if (base.FindFault() is { } error)
        {
            return error;
        }

        if (Pairs.Count == 0)
        {
            return "`pairs` is empty.";
        }

        string[] bands = [.. Bands.Select(band => band.Name)];
        string? invalid = Pairs.FirstOrDefault(pair => Split(pair).Length != 2 || !Split(pair).All(bands.Contains));
        return invalid is null ? null : $"{Quoted(invalid)} must be two bands with a slash between. The bands are: {Listed(bands)}.";
    }

    protected override FeaturePlan Plan(SignalLayout input, FrequencyBand[] carried)
    {
        // A ratio is left out if the rate cannot carry one of its bands.
        List<Ratio> ratios = [];
        foreach (string[] bandNames in Pairs.Select(Split))
        {
            FrequencyBand? numerator = Array.Find(carried, band => band.Name == bandNames[0]);
            FrequencyBand? denominator = Array.Find(carried, band => band.Name == bandNames[1]);
            if (numerator is not null && denominator is not null)
            {
                ratios.Add(new Ratio(numerator, denominator));
            }
        }

        string family = Log ? "log-ratio" : "ratio";
        string[] names = [.. ratios.Select(ratio => $"{family}.{ratio.Numerator.Name}-{ratio.Denominator.Name}")];
        return FeaturePlan.PerChannel(input, names, (row, epoch, channel, output) =>
        {
            for (int i = 0; i < ratios.Count; i++)
            {
                double ratio = Power(row, epoch, channel, ratios[i].Numerator) / Power(row, epoch, channel, ratios[i].Denominator);
                output[i] = (float)(Log ? Math.Log10(ratio) : ratio);
            }
        });
    }

    private static string[] Split(string pair) => pair.Split('/', StringSplitOptions.TrimEntries);

    private sealed record Ratio(FrequencyBand Numerator, FrequencyBand Denominator);
}
