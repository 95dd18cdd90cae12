namespace NeuroML;

/// <summary>A named range of frequencies, with both edges included.</summary>
/// <param name="Name">The band's name, which becomes part of the features' names.</param>
/// <param name="LowHz">The low edge.</param>
/// <param name="HighHz">The high edge.</param>
public sealed record FrequencyBand(string Name, double LowHz, double HighHz)
{
    /// <summary>The five classical bands: delta 0.5-4 Hz, theta 4-8, alpha 8-13, beta 13-30 and gamma 30-50.</summary>
    public static IReadOnlyList<FrequencyBand> Classical { get; } =
    [new("delta", 0.5, 4), new("theta", 4, 8), new("alpha", 8, 13), new("beta", 13, 30), new("gamma", 30, 50)];

    /// <summary>
    /// The sets that a pipeline file can name: <c>classical</c>; <c>ten</c>, from 0.5 to 45 Hz; and the three views of seven bands of the
    /// topomap consensus, <c>tbi</c>, <c>stroke</c> and <c>cross-pathology</c>, with their union <c>three-views</c>.
    /// Beyond the first set, a band is named by its edges.
    /// </summary>
    public static IReadOnlyDictionary<string, IReadOnlyList<FrequencyBand>> Sets { get; } = NamedSets();

    private static Dictionary<string, IReadOnlyList<FrequencyBand>> NamedSets()
    {
        FrequencyBand[] tbi = Between(0.5, 2, 4, 6, 8, 10, 13, 50);
        FrequencyBand[] cross = Between(1, 4, 8, 10, 13, 20, 30, 50);
        FrequencyBand[] stroke = [.. Between(0.5, 2, 4, 7), .. Between(8, 10, 13, 25), .. Between(30, 50)];
        return new()
        {
            ["classical"] = Classical,
            ["ten"] = Between(0.5, 2, 4, 6, 8, 10, 13, 20, 30, 37.5, 45),
            ["tbi"] = tbi,
            ["stroke"] = stroke,
            ["cross-pathology"] = cross,
            ["three-views"] = [.. tbi.Union(stroke).Union(cross)],
        };
    }

    private static FrequencyBand[] Between(params double[] edges) =>
        [.. edges.Zip(edges.Skip(1), (low, high) => new FrequencyBand(Say($"{low}-{high}Hz"), low, high))];
}
