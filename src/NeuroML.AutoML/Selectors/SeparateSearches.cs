using System.Globalization;

namespace NeuroML.AutoML;

/// <summary>Runs each split's search and the final model's by itself, so that they can go to several processes.</summary>
/// <remarks>Each search has the whole budget.</remarks>
/// <param name="ml">The context.</param>
/// <param name="cohort">The recordings.</param>
/// <param name="settings">Their journal is the final search's.</param>
/// <param name="journalFolder">Where the splits' searches keep their journals, or null if they keep none.</param>
internal sealed class SeparateSearches(MLContext ml, Cohort cohort, ExperimentSettings settings, string? journalFolder)
    : SearchSelector(ml, cohort, settings)
{
    // The number of trials that the final search has had, once it has run in any process.
    private int? _finalTrials;

    /// <summary>If the final search has run already, its trials are replayed from its journal.</summary>
    public override PipelineChoice Select(FoldPlan plan)
    {
        ExperimentSettings settings = _finalTrials is null ? Settings : Settings with { Time = null, Trials = _finalTrials };
        return ChoiceOf(SearchAlone(plan, settings, NestedSearch.FinalModel));
    }

    public override IEstimator<ITransformer> EstimatorFor(FoldPlan plan, int split)
    {
        string? journal = journalFolder is null ? null : Path.Combine(journalFolder, Say($"journal-{split}.jsonl"));
        return EstimatorOf(SearchAlone(plan, Settings with { JournalPath = journal }, split).Final);
    }

    public override WorkStep Extend(WorkStep splits, Func<FoldPlan> plan) => new SearchStep(this, splits, plan);

    private SearchRecord SearchAlone(FoldPlan plan, ExperimentSettings settings, int which)
    {
        Budget? budget = settings.Time is { } time ? new Budget(time, spent: TimeSpan.Zero) : null;
        return Workspace.Of(ML).Compute.Run(() => Search(plan, settings, budget, which));
    }

    /// <summary>The splits, each with its search, and then the final model's search as the last item.</summary>
    private sealed class SearchStep(SeparateSearches searches, WorkStep splits, Func<FoldPlan> plan) : WorkStep
    {
        public override string Name => "searches";

        public override int Count => splits.Count + 1;

        public override string Describe(int item) => Say($"search {item} of `{searches.Cohort.LabelColumn}`");

        public override void Run(int item)
        {
            if (item < splits.Count)
            {
                splits.Run(item);
                return;
            }

            SearchRecord final = searches.SearchAlone(plan(), searches.Settings, NestedSearch.FinalModel);
            searches._finalTrials = (int)final.Leaderboard.Rows.Count;
        }

        // The final search leaves its fits in its journal, so only the number of its trials has to travel.
        public override string Export(int item) => item < splits.Count ? splits.Export(item) : Say($"{searches._finalTrials}");

        public override void Import(int item, string result)
        {
            if (item < splits.Count)
            {
                splits.Import(item, result);
                return;
            }

            searches._finalTrials = int.Parse(result, CultureInfo.InvariantCulture);
        }
    }
}
