using System.Numerics.Tensors;
using NeuroML.Signal;

namespace NeuroML.Evaluation;

/// <summary>The power spectrum of each class, after the signal stages. A regression's classes are the halves of its labels.</summary>
/// <param name="Layout">The channels.</param>
/// <param name="Hz">Each bin's frequency.</param>
/// <param name="Subjects">For each class and each of its subjects: channels × bins, as log₁₀ of µV²/Hz.</param>
internal sealed record ClassSpectra(SignalLayout Layout, double[] Hz, ILookup<string, float[]> Subjects)
{
    private const double LowHz = 1;
    private const double HighHz = 45;
    private const double WindowSeconds = 2;
    private const double LowestRateHz = 10;

    // Above this share of the sample rate, an anti-alias filter shapes the spectrum.
    private const double HighestShareOfRate = 0.45;

    private static readonly UInt128 Key = RowKeys.Of([], $"{Product.Version} mean spectrum");

    /// <summary>Returns the spectra, or null if the view has no signal.</summary>
    /// <remarks>It computes the view's features in the same pass, so that later passes find them in the cache.</remarks>
    public static ClassSpectra? Of(MLContext ml, Cohort cohort, IDataView features, IProgress<double>? progress)
    {
        if (SignalLayout.Of(features.Schema) is not { SampleRate: > LowestRateHz } layout)
        {
            return null;
        }

        ProgressCounter done = new(progress, cohort.Entries.Count);
        BinRange bins = BinRange.Of(layout);
        float[] MeanOf(float[][] rows) => rows is [var only] ? only : ColumnMeans.Of([.. rows.SelectMany(row => row)], rows[0].Length);
        ILookup<string, float[]> subjects = cohort
            .Entries.Zip(Means(ml, features, done.Add), (entry, spectrum) => (entry.Subject, entry.Label, Spectrum: spectrum))
            .Where(row => row.Label is not null && row.Spectrum.Length > 0)
            .GroupBy(row => (row.Subject, Label: row.Label!), row => row.Spectrum)
            .ToLookup(subject => subject.Key.Label, subject => MeanOf([.. subject]));
        return new ClassSpectra(layout, [.. Enumerable.Range(bins.First, bins.Count).Select(bin => bin * bins.BinHz)], subjects);
    }

    /// <summary>Returns the mean spectrum of each row of a view that has a signal. It is empty for a row without an answer.</summary>
    public static float[][] Means(MLContext ml, IDataView features, Action? counted = null)
    {
        SignalLayout layout = SignalLayout.Of(features.Schema)!;
        BinRange bins = BinRange.Of(layout);
        return features.Collect<float[]>(
            StageInput.Columns(features.Schema),
            row =>
            {
                StageInput source = StageInput.Of(row);
                return () =>
                {
                    float[] mean = source.Notes().IsOk ? Cached(source) : [];
                    counted?.Invoke();
                    return mean;
                };
            }
        );

        float[] Cached(StageInput source) =>
            Workspace.Of(ml).Cache.GetOrAdd(RowKeys.After(source.Key(), Key), "mean-spectrum", () => Mean(source, layout, bins)).Features;
    }

    private static StageResult Mean(StageInput source, SignalLayout layout, BinRange bins)
    {
        Epoch[] epochs = source.Epochs();
        EpochSpectra spectra = source.Samples.Spectra(epochs, new(WindowSeconds));
        float[] sums = new float[layout.Channels.Count * bins.Count];
        for (int epoch = 0; epoch < epochs.Length; epoch++)
        {
            for (int channel = 0; channel < layout.Channels.Count; channel++)
            {
                Span<float> sum = sums.AsSpan(channel * bins.Count, bins.Count);
                TensorPrimitives.Add(sum, spectra[epoch, channel].Density.Slice(bins.First, bins.Count), sum);
            }
        }

        return new StageResult(RowNotes.None, [], 0, Array.ConvertAll(sums, sum => Floors.Log(sum / epochs.Length)));
    }

    private readonly record struct BinRange(int First, int Count, double BinHz)
    {
        public static BinRange Of(SignalLayout layout)
        {
            Welch welch = new(layout.SampleRate, WindowSeconds);
            (int first, int count) = Spectrum.BinsOf(
                LowHz,
                Math.Min(HighHz, HighestShareOfRate * layout.SampleRate),
                welch.BinHz,
                welch.Bins
            );
            return new BinRange(first, count, welch.BinHz);
        }
    }
}
