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
    /// <summary>Stands for the final model's search in <see cref="Only"/>.</summary>
    public const int FinalModel = -1;

    private const int FoldsBeforeDropping = 2;
    private const int AllFolds = int.MaxValue;
    private const int LeastFoldsToReuse = 4;

    // A refit has a fifth more rows than a trial's fit, and is explained too.
    private const double RefitFactor = 1.6;

    // Of the first repeat's 15 fits of a trial, 10 are the outer folds' and 5 the final search's.
    private const double RepeatShareOfFits = 2.0 / 3;
    private const double MostShareForRepeat = 0.6;

    private readonly Candidate? _incumbent = candidates
        .Families.Where(family => family.IsIncumbent)
        .Select(family => candidates.At(family, family.Start))
        .FirstOrDefault();
    private readonly bool _reuseFolds =
        settings.CrossValidation.IsFolds && plan.Splits.Count(split => split.Repeat == 0) >= LeastFoldsToReuse;
    private readonly List<Scope> _outer = [];

    /// <summary>
    /// The one search to run: that of an outer split, or <see cref="FinalModel"/>. Its pipeline is then the record's final one. Null runs
    /// them all.
    /// </summary>
    public int? Only { get; init; }

    private Scope Final => field ??= NewScope(Only > FinalModel ? plan.Splits[Only.Value] : null);

    /// <summary>The leaderboard: the final search's trials, from the best.</summary>
    private Trial[] Trials { get; set; } = [];

    /// <summary>Runs the searches, and returns what they chose.</summary>
    /// <param name="chosenOn">The cohort's hash.</param>
    public SearchRecord Run(string chosenOn)
    {
        bool hasFlexibleRepeats = Only is null && budget is not null && settings.CrossValidation is { IsFolds: true, Repeats: null };
        _outer.AddRange(plan.Splits.Where(split => Only is null && (split.Repeat == 0 || !hasFlexibleRepeats)).Select(NewScope));
        RequireEnoughSubjects();

        if (settings.IsPortfolioOnly && Final.CanCompare)
        {
            store.ComputeTogether(candidates.Families.Select(family => candidates.At(family, family.Start)));
        }

        int firstPipelines = CountPipelines(candidates.Families);
        int portfolio = Math.Max(1, CountPipelines(candidates.Families.TakeWhile(family => family.IsInPortfolio)));
        while (Final.CanCompare && Final.History.Count < (settings.Trials ?? int.MaxValue))
        {
            bool advanced = InTime(() => Advance([Final, .. _outer]));
            if (!advanced)
            {
                break;
            }

            Publish();
            if (Final.History.Count == firstPipelines)
            {
                RequireModels();
            }

            if (hasFlexibleRepeats && Final.History.Count == portfolio)
            {
                AddRepeats();
            }
        }

        RequireModels();
        Selection final = Final.Select();
        Selection[] bySplit = [.. _outer.Select(scope => scope.Select())];
        SearchProse prose = new(settings, Trials, final, plan.Task.Kind);
        return new SearchRecord(
            Final.PipelineOf(final, chosenOn),
            [.. _outer.Zip(bySplit, (scope, selection) => scope.PipelineOf(selection, null))],
            prose.Method(),
            [
                .. prose.Findings(candidates.Families.Count, bySplit, _outer.Count(scope => scope.FallsBack)),
                .. SearchProse.OfJournal(Only is null ? store.Resumed : 0, store.JournalDamage),
            ]
        )
        {
            Leaderboard = Leaderboard.Table(Trials, plan.Task.Kind),
            Reason = final.Reason,
        };
    }

    // On a table of features, several families come to the same pipeline.
    private int CountPipelines(IEnumerable<Family> families) =>
        families.DistinctBy(family => candidates.At(family, family.Start).Key).Count();

    private Scope NewScope(FoldPlan.Split? outer) => new(plan, outer, _reuseFolds, settings.Metric, seed) { Incumbent = _incumbent };

    // Where nothing can be compared the incumbent simply stays, but a search without one would have no model.
    private void RequireEnoughSubjects()
    {
        if (_incumbent is not null || _outer.Prepend(Final).All(scope => scope.CanCompare))
        {
            return;
        }

        if (plan.Task is RegressionTask)
        {
            throw new InvalidInputException(
                "An inner fold would have only one value to train on. Add subjects, add the family `fusion` to the search, or use `train`."
            );
        }

        ClassCensus census = new(plan.Rows.Select(row => (row.Subject, row.Label)));
        ClassCount rarest = census.Classes.MinBy(count => count.Subjects)!;
        throw new InvalidInputException(
            $"The class {Quoted(rarest.Name)} has {Counted(rarest.Subjects, "subject")}, which leaves an inner fold none to train on. "
                + "A search needs at least 3, in different folds: one to test, one to choose by and one to train on. "
                + "Add subjects, add the family `fusion` to the search, or use `train`."
        );
    }

    private void RequireModels()
    {
        if (_outer.Prepend(Final).FirstOrDefault(scope => !scope.HasModel) is not { } empty)
        {
            return;
        }

        if (empty.History is not [var first, ..] || budget?.IsSpent == true)
        {
            throw budget!.TooShort();
        }

        string where = empty == Final ? "" : " within one of the outer folds, which may have too few subjects of a class";
        throw new InvalidInputException($"No trial gave a model{where}. The first {first.Status}");
    }

    // Further repeats get the portfolio's trials too. They are taken on while they leave a fair share of the time for tuning.
    private void AddRepeats()
    {
        double secondsToFit = RepeatShareOfFits * store.TotalSeconds / Compute.Current.ThreadCount;
        foreach (IGrouping<int, FoldPlan.Split> repeat in plan.Splits.GroupBy(split => split.Repeat).Skip(1))
        {
            double secondsToFinish = SecondsToFinish();
            if (secondsToFit + (secondsToFinish / repeat.Key) > MostShareForRepeat * budget!.SecondsLeft(secondsToFinish))
            {
                return;
            }

            Scope[] added = [.. repeat.Select(NewScope)];
            bool caughtUp = InTime(() => CatchUp(added));
            if (!caughtUp)
            {
                return;
            }

            _outer.AddRange(added);
        }
    }

    // This gives further searches as many trials as the others have had, and says whether each then has a model.
    private bool CatchUp(Scope[] added)
    {
        for (int trial = 0; trial < Final.History.Count; trial++)
        {
            Advance(added);
        }

        return added.All(scope => scope.HasModel);
    }

    private bool InTime(Func<bool> work) =>
        budget?.Run(Final.History.Any(trial => trial.IsComplete) ? SecondsToFinish() : null, work) ?? work();

    private double SecondsToFinish()
    {
        Scope[] scopes = [Final, .. _outer];
        Candidate[][] members = Compute.Current.Map(
            scopes.Length,
            index => scopes[index].Select().Members.Select(member => member.Trial.Candidate).ToArray()
        );
        double fitSeconds = scopes.Zip(members, (scope, chosen) => RefitsOf(scope) * chosen.Sum(store.FitSeconds)).Sum();
        IEnumerable<string> featureKeys = members.SelectMany(chosen => chosen).Select(member => member.FeatureKey).Distinct();
        return (fitSeconds / Math.Min(Compute.Current.ThreadCount, scopes.Length)) + featureKeys.Sum(store.SecondsToCompute);
    }

    // A regression's first repeat is fitted in inner folds too, for the bias of its gap.
    private double RefitsOf(Scope scope)
    {
        bool correctsGap = plan.Task is RegressionTask && settings.Assessment.Explain && scope.Outer?.Repeat == 0;
        return RefitFactor + (correctsGap ? GapBias.InnerFolds : 0);
    }

    // Nothing is recorded until every search has its outcome, so a trial that is cut short leaves no trace.
    // It returns false if the space has run out.
    private bool Advance(Scope[] scopes)
    {
        scopes = Array.FindAll(scopes, scope => scope.CanCompare);
        if (scopes.Length == 0)
        {
            return false;
        }

        int number = scopes[0].History.Count;
        List<Attempt> attempts = [];
        foreach (Scope scope in scopes)
        {
            Proposals proposals = new(candidates, scope.History, new SplitMix(SplitMix.Derive(~seed, number)));
            if (proposals.Next(settings.Tuner) is { } candidate)
            {
                attempts.Add(new Attempt(scope, candidate));
            }
        }

        Fit(attempts, FoldsBeforeDropping);
        Dictionary<Attempt, Outcome?> endedEarly = attempts.ToDictionary(attempt => attempt, EndEarly);
        Fit(attempts.Where(attempt => endedEarly[attempt] is null), AllFolds);
        foreach (Attempt attempt in attempts)
        {
            attempt.Scope.History.Add(
                endedEarly[attempt] ?? Failure(attempt, AllFolds) ?? attempt.Scope.Judge(attempt.Candidate, Scores(attempt, AllFolds))
            );
        }

        store.Save();
        return scopes[0].History.Count > number;
    }

    private void Fit(IEnumerable<Attempt> attempts, int folds) =>
        store.Ensure(
            attempts.SelectMany(attempt => attempt.Scope.Training.Take(folds), (attempt, rows) => new FitRequest(attempt.Candidate, rows))
        );

    private Outcome? EndEarly(Attempt attempt)
    {
        if (Failure(attempt, FoldsBeforeDropping) is { } failure)
        {
            return failure;
        }

        bool isHopeless = attempt.Scope.IsHopeless(attempt.Candidate, Scores(attempt, FoldsBeforeDropping));
        return isHopeless ? Outcome.Ended(attempt.Candidate, Outcome.Dropped) : null;
    }

    private Outcome? Failure(Attempt trial, int folds) =>
        trial
            .Scope.Training.Take(folds)
            .Select(rows => store[trial.Candidate, rows].Failure)
            .OfType<string>()
            .Select(reason => Outcome.Ended(trial.Candidate, Outcome.Failed + reason))
            .FirstOrDefault();

    // A shared fit has scored the outer split's test rows too. Only those of this search's own inner folds are read.
    private float[][] Scores(Attempt trial, int folds) =>
        [
            .. trial
                .Scope.Validation.Take(folds)
                .SelectMany((held, fold) => held.Select(row => store[trial.Candidate, trial.Scope.Training[fold]].Scores[row.Index])),
        ];

    private void Publish()
    {
        Selection selection = Final.Select();
        Dictionary<Outcome, double> weights = selection.Members.ToDictionary(member => member.Trial, member => member.Weight);
        Trials = [.. Final.History.Select(Describe).OrderBy(trial => trial.Loss ?? double.MaxValue)];
        report(Trials);

        Trial Describe(Outcome outcome, int index)
        {
            Candidate tried = outcome.Candidate;
            Trial trial = new(
                Number: index + 1,
                tried.Family.Name,
                outcome.Status,
                Loss: outcome.IsComplete ? outcome.Loss : null,
                BalancedAccuracy: null,
                Auc: null,
                weights.GetValueOrDefault(outcome),
                tried.Description,
                tried.Pipeline!
            )
            {
                Verdict = selection.VerdictOf(outcome),
            };
            return outcome.IsComplete ? Final.Objective.Describe(trial, outcome.Scores) : trial;
        }
    }

    /// <summary>One search's trial of one candidate, while it is being fitted.</summary>
    private sealed record Attempt(Scope Scope, Candidate Candidate);
}
