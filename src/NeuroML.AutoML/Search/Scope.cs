namespace NeuroML.AutoML;

/// <summary>
/// One whole search, which knows only some rows: those that an outer split trains on, or all of them for the final model.
/// </summary>
internal sealed class Scope
{
    private const int OwnFolds = 4;
    private const int Bags = 40;
    private const int PicksInBag = 4;
    private const int MostMembers = 8;
    private const int Offered = 15;
    private const double LeastWeight = 0.04;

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
                    .OrderBy(split => Math.Abs(split.Fold - outer?.Fold ?? 0) is var apart ? Math.Min(apart, others.Length - apart) : 0)
                    .Select(split => split.Test),
            ]
            : [.. known.Zip(dealt).GroupBy(row => row.Second, row => row.First).Select(fold => fold.ToArray())];
        Training = Array.ConvertAll(Held, held => new TrainingRows([.. known.Except(held)]));
        Rows = [.. Held.SelectMany(rows => rows)];
        Objective = new Objective(Rows, _classes, metric);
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

    /// <param name="scores">Of the rows of the first few folds.</param>
    public bool IsHopeless(float[][] scores) =>
        History.MinBy(trial => trial.Loss) is { IsComplete: true } best
        && new Objective(Rows[..scores.Length], _classes, _metric).IsHopeless(scores, best.Scores);

    public Outcome Judge(Candidate candidate, float[][] scores)
    {
        double temperature = Objective.Temperature(scores);
        float[][] tempered = Objective.Tempered(scores, temperature);
        return scores.All(row => row.Length == 0)
            ? Outcome.Ended(candidate, Outcome.Failed + "it could score no recording.")
            : new(candidate, tempered, temperature, Objective.Loss(tempered), Outcome.Ok);
    }

    /// <summary>
    /// Bagged ensemble selection (Caruana et al. 2004). Each bag resamples the subjects, sees half of the trials, and adds a few greedily.
    /// A trial's weight is how often it is picked, so one that wins narrowly shares with its rivals.
    /// </summary>
    public (Outcome Trial, double Weight)[] Select()
    {
        // Tuning breeds near-copies of whatever leads, and they would crowd out the other families. So each offers only its best.
        IGrouping<Family, Outcome>[] families = [.. History.Where(trial => trial.IsComplete).GroupBy(trial => trial.Candidate.Family)];
        Outcome[] complete =
        [
            .. families.SelectMany(own =>
                own.OrderBy(trial => trial.Loss).Take(Math.Max(1, Offered / History.DistinctBy(trial => trial.Candidate.Family).Count()))
            ),
        ];
        SubjectBootstrap bootstrap = new([.. Rows.Select(row => (row.Subject, row.Label))]);
        KeyValuePair<Outcome, int>[] picks =
        [
            .. Enumerable
                .Range(0, complete.Length == 0 ? 0 : Bags)
                .SelectMany(bag =>
                {
                    SplitMix random = new(SplitMix.Derive(_seed, bag));
                    int[] counts = bootstrap.Draw(random);
                    Outcome[] offered = [.. complete.OrderBy(_ => random.NextDouble()).Take(Math.Max(3, (complete.Length + 1) / 2))];
                    List<Outcome> chosen = [];
                    float[][] sofar = Array.ConvertAll(Rows, _ => Array.Empty<float>());
                    while (chosen.Count < PicksInBag)
                    {
                        (Outcome trial, sofar) = offered
                            .Select(next => (next, Mean: Added(sofar, chosen.Count, next.Scores)))
                            .MinBy(option => Objective.Loss(option.Mean, counts));
                        chosen.Add(trial);
                    }

                    return chosen;
                })
                .CountBy(trial => trial)
                .OrderByDescending(pick => pick.Value)
                .Where((pick, rank) => rank == 0 || pick.Value >= LeastWeight * Bags * PicksInBag)
                .Take(MostMembers),
        ];
        return Array.ConvertAll(picks, pick => (pick.Key, Math.Round((double)pick.Value / picks.Sum(other => other.Value), 3)));
    }

    /// <summary>The selected trials as one pipeline, with a correction of their mean.</summary>
    public Pipeline Ensemble(string? chosenOn)
    {
        (Outcome Trial, double Weight)[] members = Select();
        float[][] mean =
        [
            .. Rows.Select(
                (_, row) =>
                    EnsembleStage.Combine(
                        [.. members.Select(member => member.Trial.Scores[row])],
                        [.. members.Select(member => member.Weight)]
                    )
            ),
        ];
        return Pipeline.OfEnsemble(
            $"an ensemble of {Counted(members.Length, "pipeline")}",
            [.. members.Select(member => new EnsembleMember(member.Trial.Candidate.Pipeline!, member.Weight, member.Trial.Temperature))],
            Objective.Correction(mean),
            [],
            null,
            chosenOn
        );
    }

    private static float[][] Added(float[][] mean, int count, float[][] next)
    {
        float[][] added = new float[mean.Length][];
        for (int row = 0; row < added.Length; row++)
        {
            added[row] = [.. mean[row].Length == 0 ? next[row] : mean[row]];
            for (int k = 0; k < next[row].Length; k++)
            {
                added[row][k] += (next[row][k] - added[row][k]) / (count + 1);
            }
        }

        return added;
    }
}
