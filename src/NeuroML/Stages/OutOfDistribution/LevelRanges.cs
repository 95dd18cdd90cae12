using MathNet.Numerics.Statistics;
using NeuroML.Signal;

namespace NeuroML;

/// <summary>The range of the raw training recordings' power in each band, in dB.</summary>
/// <remarks>
/// The margins come from how much people and moments differ, and not from the cohort. So the check works for a few recordings, for a window
/// of a second, and whatever the features are.
/// </remarks>
internal sealed record LevelRanges(float[] Low, float[] High)
{
    // Another gain moves every band. This is a factor of two in amplitude.
    private const double GainMarginDb = 6;

    // A blink or a clenched jaw moves one band, and another filter moves it farther. This is a factor of eight.
    private const double BandMarginDb = 18;

    public static LevelRanges Fit(IEnumerable<SignalSummary> recordings)
    {
        float[][] levels = [.. recordings.Select(recording => recording.LevelsDb)];
        int bandCount = levels.Select(row => row.Length).DefaultIfEmpty().Max();
        float[][] bands = new float[bandCount][];
        for (int band = 0; band < bandCount; band++)
        {
            // A recording at a low rate lacks the highest bands.
            bands[band] = [.. levels.Where(row => band < row.Length).Select(row => row[band]).Order()];
        }

        return new LevelRanges(
            Array.ConvertAll(bands, sorted => sorted[FeatureRanges.Trimmed(sorted.Length)]),
            Array.ConvertAll(bands, sorted => sorted[^(1 + FeatureRanges.Trimmed(sorted.Length))])
        );
    }

    public bool CanJudge(SignalSummary recording) => Math.Min(Low.Length, recording.LevelsDb.Length) > 0;

    /// <summary>Returns a sentence that says how a recording differs from the training recordings, or null if it does not.</summary>
    public string? FindDifference(SignalSummary recording)
    {
        if (!CanJudge(recording))
        {
            return null;
        }

        float[] beyond = [.. recording.LevelsDb.Take(Low.Length).Select((db, band) => db - Math.Clamp(db, Low[band], High[band]))];
        if (Math.Abs(beyond.Median()) > GainMarginDb)
        {
            return $"Its signal is {Compared(beyond.Median())}.";
        }

        int farthest = Enumerable.Range(0, beyond.Length).MaxBy(band => Math.Abs(beyond[band]));
        if (Math.Abs(beyond[farthest]) > BandMarginDb)
        {
            return $"From {EegBands.NameOf(farthest)} its signal is {Compared(beyond[farthest])}.";
        }

        return null;
    }

    private static string Compared(double db)
    {
        double amplitudeRatio = Math.Pow(10, Math.Abs(db) / 20);
        string comparison = db > 0 ? "larger than the large" : "smaller than the small";
        return Say($"{amplitudeRatio:#,0.#} times {comparison} ones there");
    }
}
