namespace NeuroML;

/// <summary>A named range of frequencies, with both edges included.</summary>
/// <param name="Name">It becomes part of the features' names.</param>
/// <param name="LowHz">The low edge.</param>
/// <param name="HighHz">The high edge.</param>
public sealed record FrequencyBand(string Name, double LowHz, double HighHz)
{
    /// <summary>Delta 0.5-4 Hz, theta 4-8, alpha 8-13, beta 13-30 and gamma 30-50.</summary>
    public static IReadOnlyList<FrequencyBand> Classical { get; } =
        [new("delta", 0.5, 4), new("theta", 4, 8), new("alpha", 8, 13), new("beta", 13, 30), new("gamma", 30, 50)];
}
