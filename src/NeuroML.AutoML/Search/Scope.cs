namespace NeuroML.AutoML;

/// <summary>
/// One whole search, which knows only some rows: those that an outer split trains on, or all of them for the final model.
/// </summary>
internal sealed class Scope
{
    private const int OwnFolds = 4;

    private readonly SearchMetric _metric;
    private readonly string[] _classes;
    private readonly int _seed;

    /// <param name="plan">The outer splits.</param>
    /// <param name="outer">One of them, or null for the final model.</param>
    /// <param name="reuseFolds">
    /// Whether the other outer folds serve as the inner ones. The model without two folds then serves the searches of both.
    /// </param>
    /// <param name="metric">What to minimise.</param>
    /// <param name="seed">Decides inner folds of its own, and the ensemble.</param>
    public Scope(FoldPlan plan, FoldPlan.Split? outer, bool reuseFolds, SearchMetric metric, int seed)
    {
        (Outer, _metric, _classes, _seed) = (outer, metric, plan.Classes, seed);
        LabelledRow[] known = outer?.Train ?? plan.Rows;
        FoldPlan.Split[] others = [.. plan.Splits.Where(split => split.Repeat == (outer?.Repeat ?? 0))];
        int[] dealt = reuseFolds
            ? []
            : SubjectFolds.Assign(
                [.. known.Select(row => row.Subject)],
                [.. known.Select(row => Array.IndexOf(_classes, row.Label))],
                OwnFolds,
                seed
            );

        // The nearest folds come first, so that two searches agree on their first fits.
        Held = reuseFolds
            ?
            [
                .. others
                    .Where(split => split != outer)
                    .OrderBy(split => outer is null ? 0 : DistanceOnRing(split.Fold, outer.Fold, others.Length))
                    .Select(split => split.Test),
            ]
            : [.. known.Zip(dealt).GroupBy(row => row.Second, row => row.First).Select(fold => fold.ToArray())];
        Training = Array.ConvertAll(Held, held => new TrainingRows([.. known.Except(held)]));
        Rows = [.. Held.SelectMany(rows => rows)];
        Objective = new Objective(Rows, _classes, metric);
        CanCompare = Training.All(training => training.Rows.DistinctBy(row => row.Label).Count() > 1);
    }

    public FoldPlan.Split? Outer { get; }

    /// <summary>The rows of each inner fold.</summary>
    public LabelledRow[][] Held { get; }

    /// <summary>The other rows, for each.</summary>
    public TrainingRows[] Training { get; }

    /// <summary>Fold after fold.</summary>
    public LabelledRow[] Rows { get; }

    public Objective Objective { get; }

    public List<Outcome> History { get; } = [];

    /// <summary>The pipeline that stays the model unless another does better on paired evidence; null if the space has none.</summary>
    public Candidate? Incumbent { get; init; }

    /// <summary>Whether every inner fold has two classes to train on. If not, it runs no trial.</summary>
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
    public bool IsHopeless(Candidate candidate, float[][] scores) =>
        candidate.Key != Incumbent?.Key
        && History.MinBy(trial => trial.Loss) is { IsComplete: true } best
        && new Objective(Rows[..scores.Length], _classes, _metric).IsHopeless(scores, best.Scores);

    public Outcome Judge(Candidate candidate, float[][] scores)
    {
        double temperature = Objective.Temperature(scores);
        float[][] tempered = Objective.Tempered(scores, temperature);
        return scores.All(row => row.Length == 0)
            ? Outcome.Ended(candidate, Outcome.Failed + "it could score no recording.")
            : new(candidate, tempered, temperature, Objective.Loss(tempered), Outcome.Ok);
    }

    /// <summary>Chooses among the trials so far: by paired evidence against the incumbent, or without one by bagged selection.</summary>
    public Selection Select()
    {
        if (FallsBack)
        {
            return new Selection([], "A class has too few subjects to compare any pipelines, so fusion stays.") { KeepsIncumbent = true };
        }

        Outcome? incumbent = History.Find(trial => trial.IsComplete && trial.Candidate.Key == Incumbent?.Key);
        return incumbent is null
            ? BaggedSelection.Select(History, Rows, Objective, _seed)
            : new PairedSelection(History, incumbent, Rows, Objective).Select();
    }

    /// <summary>The incumbent as it is, or else the selected trials as one ensemble, with a correction of their mean.</summary>
    public Pipeline PipelineOf(Selection selection, string? chosenOn)
    {
        if (selection.KeepsIncumbent)
        {
            return Incumbent!.Pipeline!;
        }

        IEnumerable<EnsembleMember> members = selection.Members.Select(member =>
            new EnsembleMember(member.Trial.Candidate.Pipeline!, member.Weight, member.Trial.Temperature)
        );
        return Pipeline.OfEnsemble(
            selection.Members is [var only] ? only.Trial.Candidate.Family.Name : Say($"an ensemble of {selection.Members.Count} pipelines"),
            [.. members],
            Objective.Correction(Selection.MeanScores(selection.Members)),
            [],
            null,
            chosenOn
        );
    }

    private static int DistanceOnRing(int first, int second, int size) =>
        Math.Min(Math.Abs(first - second), size - Math.Abs(first - second));
}
