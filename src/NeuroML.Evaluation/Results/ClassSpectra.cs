using NeuroML.Signal;

namespace NeuroML.Evaluation;

/// <summary>The power spectrum of each class, after the signal stages.</summary>
/// <param name="Layout">The channels.</param>
/// <param name="Hz">Each bin's frequency.</param>
/// <param name="Subjects">For each class and each of its subjects: channels × bins, as log₁₀ of µV²/Hz.</param>
internal sealed record ClassSpectra(SignalLayout Layout, double[] Hz, ILookup<string, float[]> Subjects)
{
    private const double LowHz = 1, HighHz = 45;

    /// <summary>It runs those of the feature stages that learn nothing in the same pass, so that later passes find them in the cache. Null if there is no signal.</summary>
    public static ClassSpectra? Of(MLContext ml, Cohort cohort, IEnumerable<ITransformer> steps, IProgress<double>? progress)
    {
        IDataView data = new TransformerChain<ITransformer>([.. steps.TakeWhile(step => step is StageTransformer { Stage: StatelessStage and not PsdStage })]).Transform(CohortView.Of(cohort));
        if (SignalLayout.Of(data.Schema) is not { SampleRate: > 10 } layout)
        {
            return null;
        }

        PsdStage stage = new() { LowHz = LowHz, HighHz = Math.Min(HighHz, 0.45 * layout.SampleRate) };
        int before = FeatureColumn.Slots(data.Schema).Length, done = 0;
        data = ml.Transforms.Eeg().Stage(stage).Fit(data).Transform(data);
        int width = FeatureColumn.Slots(data.Schema).Length;
        float[][] means = data.Collect<float[]>([ColumnNames.EpochFeatures], row =>
        {
            Func<float[]> read = row.ArrayReader<float>(ColumnNames.EpochFeatures);
            return () =>
            {
                float[] epochs = read(), mean = epochs.Length == 0 ? [] : Array.ConvertAll(Familiarity.Means(epochs, width)[before..], power => Floors.Log(power));
                progress?.Report((double)Interlocked.Increment(ref done) / cohort.Entries.Count);
                return mean;
            };
        });
        Welch welch = new(layout.SampleRate, stage.WindowSeconds);
        (int first, int count) = Spectrum.BinsOf(stage.LowHz, stage.HighHz, welch.BinHz, welch.Bins);
        return new ClassSpectra(layout, [.. Enumerable.Range(first, count).Select(bin => bin * welch.BinHz)], cohort.Entries.Zip(means)
            .Where(row => row.First.Label is not null && row.Second.Length > 0).GroupBy(row => (row.First.Subject, Label: row.First.Label!), row => row.Second)
            .ToLookup(own => own.Key.Label, own => Familiarity.Means([.. own.SelectMany(row => row)], width - before)));
    }
}
