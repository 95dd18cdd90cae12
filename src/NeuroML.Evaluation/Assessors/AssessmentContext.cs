namespace NeuroML.Evaluation;

/// <summary>
/// What an <see cref="IAssessor"/> is given: the cohort, the held-out predictions, and the means to fit on the same folds.
/// </summary>
public sealed class AssessmentContext
{
    internal AssessmentContext(MLContext ml, Cohort cohort, FeatureTable features, LearningTask task, ITaskScores scores)
    {
        ML = ml;
        Cohort = cohort;
        Groups = task.Group(cohort);
        Features = features;
        Task = task;
        TaskScores = scores;
    }

    /// <summary>The context of the run.</summary>
    public MLContext ML { get; }

    /// <summary>The recordings. <see cref="HeldOutPrediction.Row"/> is an index into its entries.</summary>
    public Cohort Cohort { get; }

    /// <summary>What the stages made of each recording.</summary>
    public FeatureTable Features { get; }

    /// <summary>One for each tested row in each repeat.</summary>
    public IReadOnlyList<HeldOutPrediction> Predictions => TaskScores.Predictions;

    /// <summary>The seed of the run. Draw random numbers from it, so that one seed gives one result.</summary>
    public int Seed => Workspace.Of(ML).Seed;

    /// <summary>Whether a frozen model is being evaluated. There are no folds then.</summary>
    public bool IsFrozen => Training is null;

    internal LearningTask Task { get; }

    /// <summary>The cohort as <see cref="LearningTask.Group"/> labels it.</summary>
    internal Cohort Groups { get; }

    internal ITaskScores TaskScores { get; }

    /// <summary>The audit of the raw recordings, or null if it is switched off.</summary>
    internal CohortAudit? Audit { get; init; }

    /// <summary>The folds and the pipeline, or null for a frozen model.</summary>
    internal TrainingFacts? Training { get; init; }

    /// <summary>What the models relied on for their test rows. It is empty if they were not explained.</summary>
    internal ExplainedRows[] Explained { get; init; } = [];

    /// <summary>The classes' mean spectra, or null if the cohort has no signals.</summary>
    internal ClassSpectra? Spectra { get; init; }

    internal IProgress<(string Step, double Done)>? Progress { get; init; }

    /// <summary>Once it is cancelled, optional work is given up.</summary>
    internal CancellationToken Overtime { get; init; }

    /// <summary>
    /// Fits another pipeline on the run's own folds, and returns its predictions for the same rows as <see cref="Predictions"/>.
    /// </summary>
    /// <exception cref="InvalidOperationException">The model is frozen.</exception>
    public IReadOnlyList<HeldOutPrediction> CrossValidate(Pipeline pipeline)
    {
        if (Training is null)
        {
            throw new InvalidOperationException("A frozen model has no folds. Check IsFrozen first.");
        }

        return Training.Folds.CrossValidate(() => pipeline.ForTask(Task.Kind).For(Cohort).CreateEstimator(ML));
    }
}
