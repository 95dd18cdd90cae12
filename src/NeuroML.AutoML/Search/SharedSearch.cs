using System.Diagnostics;
using System.Globalization;

namespace NeuroML.AutoML;

/// <summary>
/// An experiment as pieces for several processes: one search for each outer split, and one for the final model. Each has the whole budget.
/// </summary>
internal sealed class SharedSearch
{
    private readonly Cohort _cohort;
    private readonly ExperimentSettings _settings;
    private readonly string _journals;
    private readonly Func<Func<FoldPlan, SearchRecord>?, TrainingRun> _prepare;
    private readonly Searcher _search;
    private readonly TrainingRun _run;
    private readonly Lazy<IDataView[]> _portfolio;

    public SharedSearch(
        MLContext ml,
        Cohort cohort,
        ExperimentSettings settings,
        string journals,
        Func<Func<FoldPlan, SearchRecord>?, TrainingRun> prepare,
        Searcher search
    )
    {
        (_cohort, _settings, _journals, _prepare, _search, _run) = (cohort, settings, journals, prepare, search, prepare(null));
        _portfolio = new(() =>
            [
                .. (settings.Space ?? SearchSpace.BuiltIn)
                    .Families.Take(settings.Trials ?? int.MaxValue)
                    .SelectMany(family => Features(ml, family)),
            ]
        );
    }

    public delegate SearchRecord Searcher(
        Cohort cohort,
        FoldPlan plan,
        ExperimentSettings settings,
        Budget? budget,
        int? only,
        Action<Trial[]> report
    );

    /// <summary>The last is the final model's.</summary>
    public int Count => _run.Splits + 1;

    /// <summary>Puts one row's features in the cache, for every family's first pipeline.</summary>
    public void Prepare(int row)
    {
        _run.Prepare(row);
        Array.ForEach(_portfolio.Value, features => FeatureTable.Prepare(features, row));
    }

    /// <summary>
    /// An outer split's result. The final search leaves its fits in its journal, and gives just the number of its trials.
    /// </summary>
    public string Run(int piece)
    {
        FoldPlan plan = _run.Dealt;
        Budget? budget = _settings.Time is { } time ? new(time, Stopwatch.GetTimestamp()) : null;
        return piece == _run.Splits
            ? Say($"{_search(_cohort, plan, _settings, budget, -1, _ => { }).Leaderboard.Rows.Count}")
            : _run.RunSplit(piece, () =>
                _search(_cohort, plan, _settings with { JournalPath = Say($"{_journals}-{piece}.jsonl") }, budget, piece, _ => { }).Final
            );
    }

    /// <summary>Replays the final search from its journal, and fits what it chose.</summary>
    public TrainingResult Gather(Func<int, string> done)
    {
        ExperimentSettings replay = _settings with { Time = null, Trials = int.Parse(done(_run.Splits), CultureInfo.InvariantCulture) };
        return _prepare(plan => _search(_cohort, plan, replay, null, -1, _ => { })).Run(null, default, done);
    }

    // A family that does not suit the cohort fails in the search too, which records why.
    private IDataView[] Features(MLContext ml, Family family)
    {
        try
        {
            return [FeatureTable.Stateless(ml, CohortView.Of(_cohort), family.Create(family.Start).For(_cohort))];
        }
        catch (InvalidInputException)
        {
            return [];
        }
    }
}
