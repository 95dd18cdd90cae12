namespace NeuroML.Evaluation;

/// <summary>The splits of a cohort, in which subjects who share a signal count as one person.</summary>
internal sealed class CohortFolds
{
    private readonly Cohort _cohort;
    private readonly LearningTask _task;
    private readonly CrossValidationOptions _options;
    private readonly int _seed;

    private CohortFolds(Cohort cohort, CohortAudit? audit, LearningTask task, CrossValidationOptions options, int seed, string[]? labels)
    {
        _cohort = cohort;
        _task = task;
        _options = options;
        _seed = seed;
        Audit = audit;
        IDataView data = CohortView.Of(
            cohort,
            row => CohortAudit.PersonOf(audit, cohort.Entries[row]),
            labels is null ? null : row => labels[row]
        );
        Plan = new FoldPlan(data, options, seed, cohort.Origin, task);
    }

    /// <summary>The audit that found the duplicates, or null if it is switched off.</summary>
    public CohortAudit? Audit { get; }

    public FoldPlan Plan { get; }

    /// <summary>Splits a cohort that is known to be splittable as it is listed.</summary>
    public static CohortFolds Of(Cohort cohort, CohortAudit? audit, LearningTask task, CrossValidationOptions options, int seed)
    {
        try
        {
            return new CohortFolds(cohort, audit, task, options, seed, labels: null);
        }
        catch (InvalidInputException error) when (audit?.Duplicates.Findings is [var copies, ..])
        {
            throw new InvalidInputException($"{copies.Message} Counted so, the cohort cannot be split. {error.Message}", error);
        }
    }

    /// <summary>Keeps only the first repeats. Their splits stay as they are.</summary>
    public CohortFolds WithRepeats(int repeats) => new(_cohort, Audit, _task, _options with { Repeats = repeats }, _seed, labels: null);

    /// <summary>Splits the cohort once under other labels, one for each entry.</summary>
    public CohortFolds WithLabels(string[] labels) =>
        new(_cohort, Audit, _task, _options.IsFolds ? _options with { Repeats = 1 } : _options, _seed, labels);

    /// <summary>Fits an estimator on each split, side by side, and returns its held-out predictions.</summary>
    public HeldOutPrediction[] CrossValidate(Func<IEstimator<ITransformer>> createEstimator)
    {
        HeldOutPrediction[][] bySplit = Compute.Current.Map(
            Plan.Splits.Length,
            split => Plan.Test(split, Plan.Fit(split, createEstimator()))
        );
        return [.. bySplit.SelectMany(predictions => predictions).Select(WithListedSubject)];
    }

    /// <summary>Scores held-out predictions of these splits.</summary>
    public ITaskScores Score(IEnumerable<HeldOutPrediction> predictions) => _task.Score(Plan, [.. predictions.Select(WithListedSubject)]);

    // The splits know people, and the results name each subject as the cohort lists them.
    private HeldOutPrediction WithListedSubject(HeldOutPrediction prediction)
    {
        string listed = _cohort.Entries[prediction.Row].Subject;
        return listed == prediction.Subject ? prediction : prediction with { Subject = listed, Person = prediction.Subject };
    }
}
