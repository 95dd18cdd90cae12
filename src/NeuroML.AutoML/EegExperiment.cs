namespace NeuroML.AutoML;

/// <summary>A search over cleaning, epochs, features and models together, scored on subjects that it never saw.</summary>
public sealed class EegExperiment
{
    private readonly MLContext _ml;
    private readonly ExperimentSettings _settings;

    internal EegExperiment(MLContext ml, ExperimentSettings settings)
    {
        settings.Validate();
        _ml = ml;
        _settings = settings.WithBudget();
    }

    /// <summary>The time that it may take, or null if it counts trials. Settings that imply a search give it five minutes.</summary>
    public TimeSpan? Time => _settings.Time;

    /// <summary>Whether it predicts classes or a number, as the settings or their space say.</summary>
    public PredictionTask Task => _settings.ChosenTask;

    /// <summary>Fails if a search's results would overwrite a user's file in a folder. It needs no cohort.</summary>
    /// <exception cref="InvalidInputException">The folder cannot be written, or a user's file there would be overwritten.</exception>
    public static void CheckDestination(string folder)
    {
        ResultFiles.CheckFolder(folder);
        Journal.RequireOwn(Path.Combine(folder, Journal.FileName));
    }

    /// <summary>Searches, and fits the model that it chose on the whole cohort.</summary>
    /// <param name="cohort">It must have been loaded with the label column to learn.</param>
    /// <param name="progress">It is given the leaderboard after each trial.</param>
    /// <param name="cancellation">Stops the search. The journal keeps the trials that were done.</param>
    /// <exception cref="InvalidInputException">
    /// The cohort cannot be split, no trial gave a model, or the time is too short for one.
    /// </exception>
    public ExperimentResult Execute(
        Cohort cohort,
        IProgress<IReadOnlyList<Trial>>? progress = null,
        CancellationToken cancellation = default
    )
    {
        Budget? budget = _settings.Time is { } time ? new Budget(time, _settings.TimeSpent) : null;
        TimeSpan untilOvertime = budget?.UntilOvertime ?? Timeout.InfiniteTimeSpan;
        using CancellationTokenSource overtime = new(untilOvertime);

        // The audit alone may use up the time. Once the search begins, the budget itself decides when to stop.
        using CancellationTokenSource auditLimit = new(untilOvertime);
        JointSearch search = new(_ml, cohort, _settings, budget, progress)
        {
            Beginning = () => auditLimit.CancelAfter(Timeout.InfiniteTimeSpan),
        };
        TrainingWorkflow workflow = new(_ml, cohort, search, OuterSplit(), _settings.Assessment) { Overtime = overtime.Token };
        TrainingResult? result = Compute.Current.CancelledBy(cancellation).Within(() => workflow.Run(), auditLimit.Token);
        if (result is null)
        {
            throw budget!.TooShort();
        }

        return new ExperimentResult(result, search.Trials);
    }

    /// <summary>Prepares the experiment as independent searches, for an <see cref="IWorkExecutor"/>. It reads no sample yet.</summary>
    /// <remarks>There is one search for each outer split and one for the final model, and each has the whole budget.</remarks>
    /// <param name="cohort">It must have been loaded with the label column to learn.</param>
    /// <param name="journalFolder">A folder in which the splits' searches keep journals to resume from, or null for none.</param>
    /// <exception cref="InvalidInputException">The cohort cannot be split.</exception>
    public TrainingWorkflow CreateWorkflow(Cohort cohort, string? journalFolder = null) =>
        new(_ml, cohort, new SeparateSearches(_ml, cohort, _settings, journalFolder), OuterSplit(), _settings.Assessment);

    // A number of trials is paid for in every repeat, so it gets one repeat unless more are asked for.
    private CrossValidationOptions OuterSplit()
    {
        CrossValidationOptions split = _settings.CrossValidation;
        bool countsTrials = _settings is { Trials: not null, IsPortfolioOnly: false };
        return split.IsFolds && countsTrials ? split with { Repeats = split.Repeats ?? 1 } : split;
    }
}
