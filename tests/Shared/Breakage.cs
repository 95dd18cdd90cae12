namespace NeuroML.Testing;

/// <summary>Ways to ruin a recording. Samples are channels × time.</summary>
internal static class Breakage
{
    /// <summary>These leave no EEG in at least half of it. Each has a word of the reason that it must be given.</summary>
    public static IReadOnlyDictionary<string, string> Ruinous { get; } =
        new Dictionary<string, string>
        {
            ["flat"] = "flat",
            ["most channels flat"] = "flat",
            ["flat after a third"] = "flat",
            ["drift alone"] = "flat",
            ["one signal"] = "bridged",
            ["bridged, with noise"] = "bridged",
            ["clipped"] = "rail",
            ["white noise"] = "noise",
            ["brown noise"] = "noise",
            ["mains and noise"] = "noise",
        };

    /// <summary>These leave the EEG, in another unit.</summary>
    public static IReadOnlyList<string> Rescaling { get; } = ["ten times", "a tenth", "millivolts"];

    public static float[] Apply(string kind, float[] samples, int channels, double sampleRate, int seed)
    {
        int length = samples.Length / channels;
        Random random = new(seed);
        double Noise() => MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1);
        (float Low, float High)[] quartiles = [.. samples.Chunk(length).Take(kind == "clipped" ? channels : 1).Select(Quartiles)];
        double spread = quartiles[0].High - quartiles[0].Low;
        double walk = 0;
        Func<int, int, float, double> change = kind switch
        {
            "flat" => (channel, _, _) => 3 * channel,
            "most channels flat" => (channel, _, value) => channel % 2 == 0 ? 0 : value,
            "flat after a third" => (_, time, value) => time > length / 3 ? 0 : value,
            "drift alone" => (channel, time, _) => (channel + 1) * time / sampleRate,
            "one signal" => (channel, time, _) => samples[time] * (1 + (0.1 * channel)),
            "bridged, with noise" => (_, time, _) => samples[time] + (0.03 * spread * Noise()),
            "clipped" => (channel, _, value) => Math.Clamp(value, quartiles[channel].Low, quartiles[channel].High),
            "white noise" => (_, _, _) => spread * Noise(),
            "brown noise" => (_, _, _) => walk = (0.98 * walk) + (0.2 * spread * Noise()),
            "mains and noise" => (channel, time, _) =>
                (100 * double.SinPi((2 * 50 * time / sampleRate) + (0.37 * channel))) + (2 * Noise()),
            "ten times" => (_, _, value) => 10 * value,
            "a tenth" => (_, _, value) => value / 10,
            "millivolts" => (_, _, value) => value / 1000,
            _ => throw new ArgumentException($"There is no breakage called {kind}.", nameof(kind)),
        };
        return [.. samples.Select((value, i) => (float)change(i / length, i % length, value))];
    }

    private static (float Low, float High) Quartiles(float[] channel)
    {
        Array.Sort(channel);
        return (channel[channel.Length / 4], channel[3 * channel.Length / 4]);
    }
}
