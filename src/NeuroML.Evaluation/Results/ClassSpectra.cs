using NeuroML.Signal;

namespace NeuroML.Evaluation;

/// <summary>The power spectrum of each class, after the signal stages.</summary>
/// <param name="Layout">The channels.</param>
/// <param name="Hz">Each bin's frequency.</param>
/// <param name="Subjects">For each class and each of its subjects: channels × bins, as log₁₀ of µV²/Hz.</param>
internal sealed record ClassSpectra(SignalLayout Layout, double[] Hz, ILookup<string, float[]> Subjects)
{
    private const double LowHz = 1;
    private const double HighHz = 45;
    private const double WindowSeconds = 2;

    private static readonly UInt128 Key = RowKeys.Of([], $"{Product.Version} mean spectrum");

    /// <summary>
    /// It computes the view's features in the same pass, so that later passes find them in the cache. Null if there is no signal.
    /// </summary>
    public static ClassSpectra? Of(MLContext ml, Cohort cohort, IDataView features, IProgress<double>? progress)
    {
        if (SignalLayout.Of(features.Schema) is not { SampleRate: > 10 } layout)
        {
            return null;
        }

        ProgressCounter done = new(progress, cohort.Entries.Count);
        (int first, int count, double binHz) = Bins(layout);
        float[][] means = Means(ml, features, done.Add);
        return new ClassSpectra(
            layout,
            [.. Enumerable.Range(first, count).Select(bin => bin * binHz)],
            cohort
                .Entries.Zip(means)
                .Where(row => row.First.Label is not null && row.Second.Length > 0)
                .GroupBy(row => (row.First.Subject, Label: row.First.Label!), row => row.Second)
                .ToLookup(
                    own => own.Key.Label,
                    own =>
                        own.Count() == 1 ? own.First() : ColumnMeans.Of([.. own.SelectMany(row => row)], layout.Channels.Count * count)
                )
        );
    }

    /// <summary>Of each row of a view that has a signal; empty for a row without an answer.</summary>
    public static float[][] Means(MLContext ml, IDataView features, Action? counted = null)
    {
        SignalLayout layout = SignalLayout.Of(features.Schema)!;
        (int first, int count, _) = Bins(layout);
        return features.Collect<float[]>(StageInput.Columns(features.Schema), row =>
        {
            StageInput source = StageInput.Of(row);
            return () =>
            {
                float[] mean = source.Notes().IsOk
                    ? Workspace.Of(ml).Cache.GetOrAdd(RowKeys.After(source.Key(), Key), "mean-spectrum", () => Mean(source)).Features
                    : [];
                counted?.Invoke();
                return mean;
            };
        });

        StageResult Mean(StageInput source)
        {
            Epoch[] epochs = source.Epochs();
            float[] sums = new float[layout.Channels.Count * count];
            EpochSpectra spectra = source.Samples.Spectra(epochs, new(WindowSeconds));
            for (int i = 0; i < epochs.Length * layout.Channels.Count; i++)
            {
                (int epoch, int channel) = Math.DivRem(i, layout.Channels.Count);
                System.Numerics.Tensors.TensorPrimitives.Add(
                    sums.AsSpan(channel * count, count),
                    spectra[epoch, channel].Density.Slice(first, count),
                    sums.AsSpan(channel * count, count)
                );
            }

            return new StageResult(RowNotes.None, [], 0, Array.ConvertAll(sums, sum => Floors.Log(sum / epochs.Length)));
        }
    }

    private static (int First, int Count, double BinHz) Bins(SignalLayout layout)
    {
        Welch welch = new(layout.SampleRate, WindowSeconds);
        (int first, int count) = Spectrum.BinsOf(LowHz, Math.Min(HighHz, 0.45 * layout.SampleRate), welch.BinHz, welch.Bins);
        return (first, count, welch.BinHz);
    }
}
