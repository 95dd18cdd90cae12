namespace NeuroML.Benchmarks;

/// <summary>What cleaning does to a recording whose true signal is known.</summary>
internal static class CleaningTrial
{
    /// <summary>What every compared signal goes through, so that neither drift nor the reference counts as noise.</summary>
    public const string Base = "high-pass, average-reference";

    public const string Whole = "notch, band-pass, repair-channels, average-reference, ica";

    public static Recording Run(string stages, Recording recording, float[]? ecg = null)
    {
        MLContext ml = new();
        IDataView data = ml.Data.LoadFromEnumerable([
            new EegInput
            {
                Samples = [.. recording.Samples.Span, .. ecg ?? []],
                SampleRate = recording.SampleRate,
                Channels = [.. recording.Channels, .. ecg is null ? [] : (string[])["ECG"]],
            },
        ]);
        IDataView cleaned = Pipeline.Parse($"signal: [{stages}]").CreateSignalEstimator(ml).Fit(data).Transform(data);
        return new Recording(
            Microsoft.ML.Data.ColumnCursorExtensions.GetColumn<float[]>(cleaned, "Samples").Single(),
            recording.SampleRate,
            recording.Channels
        );
    }

    /// <summary>
    /// The ratio of signal to noise in dB, before and after. Noise is all that differs from the true signal, lost brain activity too.
    /// </summary>
    public static (double Before, double After) Decibels(Contamination mixture, string stages, bool withEcg = false)
    {
        float[] truth = Run(Base, mixture.Clean).Samples.ToArray();
        return (Ratio(Run(Base, mixture.Dirty)), Ratio(Run(stages, mixture.Dirty, withEcg ? mixture.Ecg : null)));

        double Ratio(Recording other) =>
            10
            * Math.Log10(
                truth.Sum(value => (double)value * value) / truth.Zip(other.Samples.ToArray(), (a, b) => Math.Pow(a - b, 2)).Sum()
            );
    }

    /// <summary>The share by which cleaning changes the alpha power at O1, O2, P3, Pz and P4.</summary>
    public static double AlphaChange(Recording clean, string stages)
    {
        return (Alpha(Run(stages, clean, clean.Auxiliary?.Channel(0).ToArray())) / Alpha(Run(Base, clean))) - 1;

        static double Alpha(Recording eeg) =>
            eeg
                .Channels.Index()
                .Where(channel => channel.Item is "O1" or "O2" or "P3" or "Pz" or "P4")
                .Sum(channel => new Spectrum(new Welch(eeg.SampleRate, 2).Estimate(eeg.Channel(channel.Index), 1), 0.5).Power(8, 13));
    }
}
