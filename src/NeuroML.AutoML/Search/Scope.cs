namespace NeuroML.AutoML;

/// <summary>
/// One whole search, which knows only some rows: those that an outer split trains on, or all of them for the final model.
/// </summary>
internal sealed class Scope
{
    private const int OwnFolds = 4;

    private readonly FoldPlan _plan;
    private readonly SearchMetric _metric;
    private readonly int _seed;

    /// <summary>Plans the inner folds of one search.</summary>
    /// <param name="plan">The outer splits.</param>
    /// <param name="outer">One of them, or null for the final model.</param>
    /// <param name="reuseFolds">
    /// Whether the other outer folds serve as the inner ones. The model without two folds then serves the searches of both.
    /// </param>
    /// <param name="metric">What to minimise.</param>
    /// <param name="seed">Decides any inner folds of its own, and the ensemble.</param>
    public Scope(FoldPlan plan, FoldPlan.Split? outer, bool reuseFolds, SearchMetric metric, int seed)
    {
        _plan = plan;
        _metric = metric;
        _seed = seed;
        Outer = outer;
        LabelledRow[] known = outer?.Train ?? plan.Rows;
        Validation = reuseFolds ? OtherOuterFolds() : AssignFolds(known);
        Training = Array.ConvertAll(Validation, heldOut => new TrainingRows([.. known.Except(heldOut)]));
        Objective = Objective.Of(plan, [.. Validation.SelectMany(rows => rows)], metric);
        CanCompare = Training.All(training => plan.Task.FindLack(training.Rows) is null);
    }

    /// <summary>The outer split, or null for the final model.</summary>
    public FoldPlan.Split? Outer { get; }

    /// <summary>The held-out rows of each inner fold.</summary>
    public LabelledRow[][] Validation { get; }

    /// <summary>The training rows of each inner fold.</summary>
    public TrainingRows[] Training { get; }

    /// <summary>The loss over all the held-out rows, fold after fold.</summary>
    public Objective Objective { get; }

    /// <summary>The trials so far, in the order of trying.</summary>
    public List<Outcome> History { get; } = [];

    /// <summary>The pipeline that stays the model unless another does better on paired evidence; null if the space has none.</summary>
    public Candidate? Incumbent { get; init; }

    /// <summary>Whether every inner fold has two classes or values to train on. If not, it runs no trial.</summary>
    public bool CanCompare { get; }

    /// <summary>
    /// Whether its inner folds gave no model, so that the incumbent stays untested. An outer fold's are so small that one refused
    /// recording can cost them a class. If the final search's trials all fail, the fault is the cohort's, and is reported.
    /// </summary>
    public bool FallsBack =>
        Incumbent is not null && (!CanCompare || (Outer is not null && History.Count > 0 && !History.Any(trial => trial.IsComplete)));

    public bool HasModel => FallsBack || History.Any(trial => trial.IsComplete);

    /// <summary>Whether a trial can be dropped after its first folds. The incumbent never is, as the others are judged by it.</summary>
    /// <param name="candidate">What is being tried.</param>
    /// <param name="scores">Its scores for the rows of those folds.</param>
    public bool IsHopeless(Candidate candidate, float[][] scores)
    {
        if (candidate.Key == Incumbent?.Key || History.MinBy(trial => trial.Loss) is not { IsComplete: true } best)
        {
            return false;
        }

        return Objective.Of(_plan, Objective.Rows[..scores.Length], _metric).IsHopeless(scores, best.Scores);
    }

    public Outcome Judge(Candidate candidate, float[][] scores)
    {
        if (scores.All(row => row.Length == 0))
        {
            return Outcome.Ended(candidate, Outcome.Failed + "it could score no recording.");
        }

        (float[][] calibrated, double temperature) = Objective.Calibrate(scores);
        return new Outcome(candidate, calibrated, temperature, Objective.Loss(calibrated), Outcome.Ok);
    }

    /// <summary>Chooses among the trials so far: by paired evidence against the incumbent, or without one by bagged selection.</summary>
    public Selection Select()
    {
        if (FallsBack)
        {
            string lack = _plan.Task is RegressionTask ? "There are" : "A class has";
            return new Selection([], $"{lack} too few subjects to compare any pipelines, so fusion stays.") { KeepsIncumbent = true };
        }

        Outcome? incumbent = History.Find(trial => trial.IsComplete && trial.Candidate.Key == Incumbent?.Key);
        return incumbent is null
            ? BaggedSelection.Select(History, _plan.Task.Stratify(Objective.Rows), Objective, _seed)
            : new PairedSelection(History, incumbent, Objective).Select();
    }

    /// <summary>Returns the incumbent as it is, or else the selected trials as one ensemble, with a correction of their mean.</summary>
    public Pipeline PipelineOf(Selection selection, string? chosenOn)
    {
        if (selection.KeepsIncumbent)
        {
            return Incumbent!.Pipeline!;
        }

        IEnumerable<EnsembleMember> members = selection.Members.Select(member => new EnsembleMember(
            member.Trial.Candidate.Pipeline!,
            member.Weight,
            member.Trial.Temperature
        ));
        return Pipeline.OfEnsemble(
            selection.Members is [var only] ? only.Trial.Candidate.Family.Name : Say($"an ensemble of {selection.Members.Count} pipelines"),
            [.. members],
            Objective.Correction(Selection.MeanScores(selection.Members, Objective)),
            calibration: [],
            seed: null,
            chosenOn
        );
    }

    private static int DistanceOnRing(int first, int second, int size) =>
        Math.Min(Math.Abs(first - second), size - Math.Abs(first - second));

    // The nearest folds come first, so that two searches agree on their first fits.
    private LabelledRow[][] OtherOuterFolds()
    {
        FoldPlan.Split[] repeat = [.. _plan.Splits.Where(split => split.Repeat == (Outer?.Repeat ?? 0))];
        int Distance(FoldPlan.Split split) => Outer is null ? 0 : DistanceOnRing(split.Fold, Outer.Fold, repeat.Length);
        return [.. repeat.Where(split => split != Outer).OrderBy(Distance).Select(split => split.Test)];
    }

    private LabelledRow[][] AssignFolds(LabelledRow[] rows)
    {
        string[] strata = _plan.Task.Stratify(rows);
        List<string> names = [.. strata.Distinct().Order(StringComparer.Ordinal)];
        int[] folds = SubjectFolds.Assign([.. rows.Select(row => row.Subject)], Array.ConvertAll(strata, names.IndexOf), OwnFolds, _seed);
        return [.. Enumerable.Range(0, rows.Length).GroupBy(row => folds[row], row => rows[row]).Select(fold => fold.ToArray())];
    }
}
