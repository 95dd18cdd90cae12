namespace NeuroML.AutoML;

/// <summary>
/// Runs one search for each outer split and one for the final model, a trial at a time, so that all have had as many whenever they stop.
/// </summary>
internal sealed class NestedSearch(
    FoldPlan plan,
    Candidates candidates,
    FitStore store,
    ExperimentSettings settings,
    Budget? budget,
    int seed,
    Action<Trial[]> report
)
{
    private const int FoldsBeforeDropping = 2;
    private const int LeastFoldsToReuse = 4;

    // A refit has a fifth more rows than a trial's fit, and is explained too.
    private const double RefitFactor = 1.6;

    private readonly bool _reuseFolds =
        settings.CrossValidation.IsFolds && plan.Splits.Count(split => split.Repeat == 0) >= LeastFoldsToReuse;
    private readonly List<Scope> _outer = [];

    /// <summary>
    /// For a process that runs a single search: its outer split, or −1 for the final model's. Its pipeline is then the record's final one.
    /// </summary>
    public int? Only { get; init; }

    private Scope Final => field ??= NewScope(Only >= 0 ? plan.Splits[Only.Value] : null);

    /// <summary>The leaderboard: the final search's trials, from the best.</summary>
    private Trial[] Trials { get; set; } = [];

    /// <param name="chosenOn">The cohort's hash.</param>
    public SearchRecord Run(string chosenOn)
    {
        bool flexible = Only is null && budget is not null && settings.CrossValidation is { IsFolds: true, Repeats: null };
        int portfolio = candidates.Families.DistinctBy(family => candidates.At(family, family.Start).Key).Count();
        _outer.AddRange(plan.Splits.Where(split => Only is null && (split.Repeat == 0 || !flexible)).Select(NewScope));
        while (Final.History.Count < (settings.Trials ?? int.MaxValue) && InTime(() => Advance([Final, .. _outer])))
        {
            Publish();
            if (Final.History.Count == portfolio)
            {
                RequireModels();
                AddRepeats(flexible ? plan.Splits : []);
            }
        }

        RequireModels();
        return new SearchRecord(
            Final.Ensemble(chosenOn),
            [.. _outer.Select(scope => scope.Ensemble(null))],
            SearchProse.Method(settings, Trials),
            [.. SearchProse.Findings(Trials, candidates.Families.Count, Only is null ? store.Resumed : 0)]
        )
        {
            Leaderboard = Leaderboard.Table(Trials),
        };
    }

    private Scope NewScope(FoldPlan.Split? outer) => new(plan, outer, _reuseFolds, settings.Metric, seed);

    private void RequireModels()
    {
        if (_outer.Prepend(Final).FirstOrDefault(scope => !scope.History.Any(trial => trial.IsComplete)) is { } empty)
        {
            throw empty.History is [var first, ..] && budget?.IsSpent != true
                ? new InvalidInputException(
                    $"No trial gave a model{(empty == Final ? "" : " within one of the outer folds, which may have too few subjects of a class")}. "
                        + $"The first {first.Status}"
                )
                : budget!.TooShort();
        }
    }

    // Further repeats get the portfolio's trials too. They are taken on while they leave a fair share of the time for tuning.
    private void AddRepeats(FoldPlan.Split[] splits)
    {
        double fitting = store.TotalSeconds / Compute.Current.ThreadCount * 2 / 3;
        foreach (IGrouping<int, FoldPlan.Split> repeat in splits.GroupBy(split => split.Repeat).Skip(1))
        {
            Scope[] added = [.. repeat.Select(NewScope)];
            double finishing = SecondsToFinish();
            if (
                fitting + (finishing / repeat.Key) > 0.6 * budget!.SecondsLeft(finishing)
                || !InTime(() => Final.History.All(_ => Advance(added)))
                || !added.All(scope => scope.History.Any(trial => trial.IsComplete))
            )
            {
                return;
            }

            _outer.AddRange(added);
        }
    }

    private bool InTime(Func<bool> work) =>
        budget?.Run(Final.History.Any(trial => trial.IsComplete) ? SecondsToFinish() : null, work) ?? work();

    private double SecondsToFinish()
    {
        Candidate[] members =
        [
            .. Compute
                .Current.Map(_outer.Count + 1, index => (index == 0 ? Final : _outer[index - 1]).Select())
                .SelectMany(own => own)
                .Select(member => member.Trial.Candidate),
        ];
        return (RefitFactor * members.Sum(store.FitSeconds) / Math.Min(Compute.Current.ThreadCount, _outer.Count + 1))
            + members.Select(member => member.FeatureKey).Distinct().Sum(store.SecondsToCompute);
    }

    // Nothing is recorded until every search has its outcome, so a trial that is cut short leaves no trace. False if the space has run out.
    private bool Advance(Scope[] scopes)
    {
        int number = scopes[0].History.Count;
        (Scope Scope, Candidate Candidate)[] trials =
        [
            .. scopes
                .Select(scope =>
                    (scope, new Proposals(candidates, scope.History, new SplitMix(SplitMix.Derive(~seed, number))).Next(settings.Tuner))
                )
                .Where(trial => trial.Item2 is not null)
                .Select(trial => (trial.scope, trial.Item2!)),
        ];
        store.Ensure([
            .. trials.SelectMany(trial => trial.Scope.Training.Take(FoldsBeforeDropping).Select(rows => (trial.Candidate, rows))),
        ]);
        Outcome?[] early = Array.ConvertAll(trials, trial =>
            Failure(trial, FoldsBeforeDropping)
            ?? (trial.Scope.IsHopeless(Scores(trial, FoldsBeforeDropping)) ? Outcome.Ended(trial.Candidate, Outcome.Dropped) : null)
        );
        store.Ensure([
            .. trials.Where((_, i) => early[i] is null).SelectMany(trial => trial.Scope.Training.Select(rows => (trial.Candidate, rows))),
        ]);
        foreach (((Scope Scope, Candidate Candidate) trial, Outcome? ended) in trials.Zip(early))
        {
            trial.Scope.History.Add(
                ended ?? Failure(trial, int.MaxValue) ?? trial.Scope.Judge(trial.Candidate, Scores(trial, int.MaxValue))
            );
        }

        store.Save();
        return scopes[0].History.Count > number;
    }

    private Outcome? Failure((Scope Scope, Candidate Candidate) trial, int folds) =>
        trial
            .Scope.Training.Take(folds)
            .Select(rows => store[trial.Candidate, rows].Failure)
            .OfType<string>()
            .Select(reason => Outcome.Ended(trial.Candidate, Outcome.Failed + reason))
            .FirstOrDefault();

    // A shared fit has scored the outer split's test rows too. Only those of this search's own inner folds are read.
    private float[][] Scores((Scope Scope, Candidate Candidate) trial, int folds) =>
        [
            .. trial
                .Scope.Held.Take(folds)
                .SelectMany((held, fold) => held.Select(row => store[trial.Candidate, trial.Scope.Training[fold]].Scores[row.Index])),
        ];

    private void Publish()
    {
        Dictionary<Outcome, double> weights = Final.Select().ToDictionary();
        Trials =
        [
            .. Final
                .History.Select(
                    (trial, index) =>
                    {
                        double[]? scores = trial.IsComplete ? Final.Objective.Measure(trial.Scores) : null;
                        Candidate tried = trial.Candidate;
                        return new Trial(
                            index + 1,
                            tried.Family.Name,
                            trial.Status,
                            scores is null ? null : trial.Loss,
                            scores?[1],
                            scores?[3],
                            weights.GetValueOrDefault(trial),
                            tried.Description,
                            tried.Pipeline!
                        );
                    }
                )
                .OrderBy(trial => trial.Loss ?? double.MaxValue),
        ];
        report(Trials);
    }
}
