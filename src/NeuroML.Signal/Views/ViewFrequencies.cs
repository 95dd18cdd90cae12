namespace NeuroML.Signal;

/// <summary>The frequencies that the views of a recording describe: 1 to 45 Hz, as far as the sample rate carries them.</summary>
internal sealed class ViewFrequencies
{
    public const double WindowSeconds = 2;
    public const double LowHz = 1;
    public const double HighHz = 45;

    // Filters and resampling spoil what lies above this share of the rate.
    private const double UsableShareOfRate = 0.47;

    private static readonly double[] BandEdges = [LowHz, 2.5, 4, 6, 8, 10, 13, 18, 25, 35, HighHz];

    // These are 29 edges at equal ratios, rounded to the bins.
    private static readonly double[] NarrowEdges =
    [
        .. Enumerable
            .Range(0, 29)
            .Select(step => Math.Round(WindowSeconds * Math.Pow(HighHz, step / 28.0)) / WindowSeconds)
            .Distinct(),
    ];

    public ViewFrequencies(double sampleRate)
    {
        SampleRate = sampleRate;
        double topHz = Math.Clamp(Math.Ceiling(UsableShareOfRate * sampleRate * WindowSeconds) / WindowSeconds, LowHz, HighHz);
        All = new BinRange(LowHz, topHz);
        Bands = Between(BandEdges, topHz);
        NarrowBands = Between(NarrowEdges, topHz);
    }

    public double SampleRate { get; }

    public BinRange All { get; }

    /// <summary>Up to ten bands, from slow delta to low gamma.</summary>
    public IReadOnlyList<BinRange> Bands { get; }

    /// <summary>Up to 24 bands, which are evenly spaced on a logarithmic axis.</summary>
    public IReadOnlyList<BinRange> NarrowBands { get; }

    private static BinRange[] Between(double[] edges, double topHz) =>
        [.. edges.Zip(edges.Skip(1), (low, high) => new BinRange(low, Math.Min(high, topHz))).Where(band => band.LowHz < topHz)];
}
