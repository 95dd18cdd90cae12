namespace NeuroML.AutoML;

/// <summary>Runs the searches of all splits together in this process, where they share their fits and one budget.</summary>
/// <param name="ml">The context.</param>
/// <param name="cohort">The recordings.</param>
/// <param name="settings">What to search, and how to judge it.</param>
/// <param name="budget">The clock of the whole experiment, or null if only trials are counted.</param>
/// <param name="progress">It is given the leaderboard after each trial.</param>
internal sealed class JointSearch(
    MLContext ml,
    Cohort cohort,
    ExperimentSettings settings,
    Budget? budget,
    IProgress<IReadOnlyList<Trial>>? progress
) : SearchSelector(ml, cohort, settings)
{
    private Pipeline[] _bySplit = [];

    /// <summary>It is called when the folds are planned and the search begins.</summary>
    public required Action Beginning { get; init; }

    /// <summary>The final search's trials so far, from the best to the worst.</summary>
    public IReadOnlyList<Trial> Trials { get; private set; } = [];

    public override PipelineChoice Select(FoldPlan plan)
    {
        Beginning();
        SearchRecord search = Search(plan, Settings, budget, only: null, Report);
        _bySplit = search.BySplit;

        // There may have been time for only the first repeats.
        bool isCutShort = _bySplit.Length < plan.Splits.Length;
        return ChoiceOf(search) with { Repeats = isCutShort ? plan.Splits[_bySplit.Length].Repeat : null };
    }

    public override IEstimator<ITransformer> EstimatorFor(FoldPlan plan, int split) => EstimatorOf(_bySplit[split]);

    private void Report(Trial[] leaderboard)
    {
        Trials = leaderboard;
        progress?.Report(leaderboard);
    }
}
