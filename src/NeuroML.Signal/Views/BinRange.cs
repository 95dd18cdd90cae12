namespace NeuroML.Signal;

/// <summary>
/// The frequencies from <paramref name="LowHz"/> up to, but not including, <paramref name="HighHz"/>, in steps of 0.5 Hz.
/// </summary>
internal readonly record struct BinRange(double LowHz, double HighHz)
{
    /// <summary>The index of its first bin among those that <see cref="WindowSpectra"/> holds.</summary>
    public int First => (int)((LowHz - ViewFrequencies.LowHz) * ViewFrequencies.WindowSeconds);

    public int Count => (int)((HighHz - LowHz) * ViewFrequencies.WindowSeconds);
}
