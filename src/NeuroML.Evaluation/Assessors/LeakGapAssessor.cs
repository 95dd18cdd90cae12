using System.Numerics.Tensors;

namespace NeuroML.Evaluation;

/// <summary>Shows what a split by epoch would have claimed.</summary>
/// <remarks>This is the one split in which subjects stand on both sides, and nothing but its finding depends on it.</remarks>
internal sealed class LeakGapAssessor : IAssessor
{
    // A small forest on a sample of the epochs is quick, and memorises subjects as readily as a large one.
    private const int MaxEpochs = 4000;
    private const int Trees = 60;
    private const int TestOneIn = 5;

    public string Name => "Leak gap";

    public Assessment? Assess(AssessmentContext context)
    {
        if (context is not { Training: { } training, TaskScores: HeldOutScores honest })
        {
            return null;
        }

        if (ScoreByEpoch(PlainFeatures(context, training.Choice.Pipeline), honest.Classes, context.Seed) is not { } claim)
        {
            return null;
        }

        string message = "Splitting by epoch, as many papers do, a quick forest on these features would have claimed a balanced accuracy "
            + Say($"of {claim:0.00}. The true figure for this model, on new people, is {honest.BalancedAccuracy.Value:0.00}.");
        return new Assessment { Findings = [new Finding("leak-gap", message)] };
    }

    private static FeatureTable PlainFeatures(AssessmentContext context, Pipeline chosen)
    {
        Pipeline plain = BaselineAssessor.PlainFeatures(context, chosen);
        if (plain == chosen)
        {
            return context.Features;
        }

        return FeatureTable.Of(context.Cohort, plain.CreateFeatureEstimator(context.ML).Fit(CohortView.Of(context.Cohort)), null);
    }

    /// <summary>
    /// Returns the balanced accuracy on a random fifth of the epochs, or null if subjects hardly have more than one epoch.
    /// </summary>
    private static double? ScoreByEpoch(FeatureTable features, IReadOnlyList<string> classes, int seed)
    {
        SplitMix random = new(seed);
        (RecordingFeatures Row, int Index)[] epochs =
        [
            .. features.Epochs().Where(epoch => epoch.Row.Entry.Label is not null).OrderBy(_ => random.NextDouble()).Take(MaxEpochs),
        ];
        if (epochs.Length < 2 * epochs.DistinctBy(epoch => (epoch.Row.Entry.Subject, epoch.Row.Entry.Label)).Count())
        {
            return null;
        }

        TrainingSet all = ToTrainingSet(epochs, features.Names.Count, [.. classes]);
        IScorer forest = new ExtraTreesOptions { Trees = Trees }.Train(all.Where(row => row % TestOneIn > 0), seed);
        TrainingSet test = all.Where(row => row % TestOneIn == 0);
        bool IsRight(int row) => TensorPrimitives.IndexOfMax(forest.Scores(test.Rows[row])) == test.Labels[row];
        return Enumerable
            .Range(0, test.Rows.Length)
            .GroupBy(row => test.Labels[row])
            .Average(members => members.Average(row => IsRight(row) ? 1 : 0));
    }

    private static TrainingSet ToTrainingSet((RecordingFeatures Row, int Index)[] epochs, int width, List<string> classes)
    {
        float[][] rows = [.. epochs.Select(epoch => epoch.Row.Values.Slice(epoch.Index * width, width).ToArray())];
        float[] centres = rows.Any(row => row.Any(float.IsNaN)) ? Scaler.Fit(rows).Centres : new float[width];
        return new TrainingSet(
            Array.ConvertAll(rows, row => TrainingTable.Filled(row, centres)),
            [.. epochs.Select(epoch => classes.IndexOf(epoch.Row.Entry.Label!))],
            [.. epochs.Select(_ => 1f)],
            [.. epochs.Select(epoch => epoch.Row.Entry.Subject)],
            classes.Count
        );
    }
}
