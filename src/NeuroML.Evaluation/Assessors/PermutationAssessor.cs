namespace NeuroML.Evaluation;

/// <summary>Shuffles the labels among the subjects, and counts how often they then score as well (Ojala and Garriga 2010).</summary>
/// <remarks>
/// In training, each shuffle is cross-validated once. A frozen model's answers are only compared with the shuffled labels.
/// </remarks>
/// <param name="permutations">The number of shuffles.</param>
internal sealed class PermutationAssessor(int permutations) : IAssessor
{
    public string Name => "Permutations";

    /// <summary>Runs the test.</summary>
    /// <param name="task">Says which score is compared.</param>
    /// <param name="observed">The predictions under the true labels.</param>
    /// <param name="shuffle">Gives the labels of the shuffle with an index.</param>
    /// <param name="predictUnder">Gives the predictions under those labels.</param>
    /// <param name="progress">It is told the share of the shuffles that are done.</param>
    public PermutationTest Test(
        LearningTask task,
        ITaskScores observed,
        Func<int, string[]> shuffle,
        Func<string[], HeldOutPrediction[]> predictUnder,
        IProgress<double>? progress
    )
    {
        ProgressCounter done = new(progress, permutations);
        double[] shuffled = Compute.Current.Map(permutations, index =>
        {
            double statistic = task.PermutationStatistic(observed, predictUnder(shuffle(index)));
            done.Add();
            return statistic;
        });
        HeldOutPrediction[] firstRepeat = [.. observed.Predictions.Where(row => row.Repeat == 0)];
        return new PermutationTest(task.PermutationStatistic(observed, firstRepeat), shuffled);
    }

    public Assessment Assess(AssessmentContext context)
    {
        (string Subject, string Label)[] rows =
        [
            .. context.Cohort.Entries.Select(entry => (CohortAudit.PersonOf(context.Audit, entry), entry.Label ?? "")),
        ];
        string[] Shuffle(int index) => LabelShuffle.Of(rows, SplitMix.Derive(context.Seed, ~index));
        StepProgress? progress = context.IsFrozen ? null : new StepProgress(context.Progress, Name);
        PermutationTest test = Test(context.Task, context.TaskScores, Shuffle, labels => PredictionsUnder(labels, context), progress);
        return new PermutationAssessment(test);
    }

    private static HeldOutPrediction[] PredictionsUnder(string[] labels, AssessmentContext context)
    {
        if (context.Training is { } training)
        {
            return training.Folds.WithLabels(labels).CrossValidate(training.Choice.CreateEstimator);
        }

        return [.. context.Predictions.Select(row => row with { Label = labels[row.Row] })];
    }
}

/// <summary>Holds <see cref="CohortResult.PermutationTest"/>.</summary>
internal sealed record PermutationAssessment(PermutationTest Test) : Assessment;
