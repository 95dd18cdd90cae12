namespace NeuroML.AutoML;

/// <summary>
/// Takes small steps from each family's best trial, in the families where a gain is likely to be cheapest (Wang et al. 2021).
/// </summary>
internal sealed class CostFrugalTuner(Proposals search)
{
    private const int Directions = 4;
    private const int FitsInTrial = 5;

    // Steps are lengths in the unit cube of a family's dimensions. They shrink after every two failures.
    private const double FirstStep = 0.5;
    private const double LeastStep = 0.2;
    private const double Shrinkage = 0.8;

    // Where the near points have all been tried, a step grows by its own length in this many attempts.
    private const double AttemptsToDouble = 30;

    // A family that has not gained yet is assumed to be able to gain this much.
    private const double LeastGain = 0.01;

    /// <summary>Returns null if no family has a new pipeline near its best.</summary>
    public Candidate? Propose()
    {
        List<Outcome[]> families =
        [
            .. search
                .History.GroupBy(trial => trial.Candidate.Family)
                .Select(trials => trials.ToArray())
                .Where(trials => trials.Any(trial => trial.IsComplete)),
        ];
        while (families.Count > 0)
        {
            Outcome[] chosen = search.Draw(families, trials => 1 / CostOfWinning(trials));
            if (Step(chosen) is { } next)
            {
                return next;
            }

            families.Remove(chosen);
        }

        return null;
    }

    private double Cost(Candidate candidate)
    {
        bool hasFeatures = search.History.Any(trial => trial.Candidate.FeatureKey == candidate.FeatureKey);
        return (FitsInTrial * candidate.FitCost) + (hasFeatures ? 0 : candidate.FeatureCost);
    }

    // This is what a family has spent since it last gained, plus what closing its gap would take at the rate of its gains so far.
    private double CostOfWinning(Outcome[] trials)
    {
        Outcome best = trials.MinBy(trial => trial.Loss)!;
        double gap = best.Loss - search.History.Min(trial => trial.Loss);
        double gained = Math.Max(LeastGain, trials.First(trial => trial.IsComplete).Loss - best.Loss);
        double spentSinceBest = trials.SkipWhile(trial => trial != best).Sum(trial => trial.Candidate.FitCost);
        return spentSinceBest + (trials.Sum(trial => trial.Candidate.FitCost) * gap / gained);
    }

    // A failed step is followed by the opposite one. Once the steps have shrunk to their floor, the family starts afresh.
    private Candidate? Step(Outcome[] trials)
    {
        Outcome best = trials.MinBy(trial => trial.Loss)!;
        Candidate from = best.Candidate;
        int failures = trials.Length - 1 - Array.IndexOf(trials, best);
        Candidate opposite = Move(from, dimension => from.Point[dimension] - trials[^1].Candidate.Point[dimension]);
        if (failures % 2 == 1 && search.IsNew(opposite))
        {
            return opposite;
        }

        double step = FirstStep * Math.Pow(Shrinkage, failures / 2);
        Candidate Attempt(int attempt) =>
            step < LeastStep ? search.DrawFrom(from.Family) : MoveAtRandom(from, step * (1 + (attempt / AttemptsToDouble)));
        Candidate[] near = [.. Enumerable.Range(0, Proposals.Attempts).Select(Attempt).Where(search.IsNew).Take(Directions)];
        return near.Length == 0 ? null : search.Draw(near, candidate => 1 / Cost(candidate));
    }

    private Candidate MoveAtRandom(Candidate from, double length)
    {
        double[] direction = Array.ConvertAll(from.Point, _ => search.Random.Normal());
        double scale = length / Math.Sqrt(direction.Sum(part => part * part));
        return Move(from, dimension => scale * direction[dimension] * from.Family.Sizes[dimension]);
    }

    private Candidate Move(Candidate from, Func<int, double> distance)
    {
        int Moved(int option, int dimension) =>
            Math.Clamp((int)Math.Round(option + distance(dimension)), 0, from.Family.Sizes[dimension] - 1);
        return search.Candidates.At(from.Family, [.. from.Point.Select(Moved)]);
    }
}
