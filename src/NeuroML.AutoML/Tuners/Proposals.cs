namespace NeuroML.AutoML;

/// <summary>The next trial of one search. It follows from that search's own trials and the seed, and from nothing else.</summary>
/// <param name="candidates">The space.</param>
/// <param name="history">The trials so far.</param>
/// <param name="random">Searches side by side get the same numbers, so that they often agree and share their work.</param>
internal sealed class Proposals(Candidates candidates, IReadOnlyList<Outcome> history, SplitMix random)
{
    private const int Attempts = 300;
    private const int Directions = 4;
    private const int BayesianDraws = 24;
    private const int FitsInTrial = 5;
    private const double FirstStep = 0.5;
    private const double LeastStep = 0.2;
    private const double LeastGain = 0.01;

    private readonly HashSet<string> _tried = [.. history.Select(trial => trial.Candidate.Key), ""];

    /// <summary>Null once the space has run out.</summary>
    public Candidate? Next(Tuner tuner) =>
        candidates.Families.Select(family => candidates.At(family, family.Start)).FirstOrDefault(IsNew)
        ?? tuner switch
        {
            Tuner.CostFrugal => Frugal(),
            Tuner.Bayesian => Bayesian(),
            _ => null,
        }
        ?? Enumerable
            .Range(0, Attempts)
            .Select(_ => Anywhere(candidates.Families[random.Next(candidates.Families.Count)]))
            .FirstOrDefault(IsNew);

    private bool IsNew(Candidate candidate) => !_tried.Contains(candidate.Key);

    private Candidate Anywhere(Family family) => candidates.At(family, Array.ConvertAll(family.Sizes, random.Next));

    private T Draw<T>(IReadOnlyList<T> items, Func<T, double> odds)
    {
        double[] each = [.. items.Select(odds)];
        double left = random.NextDouble() * each.Sum();
        return items[Math.Max(0, Array.FindIndex(each, own => (left -= own) <= 0))];
    }

    private double Cost(Candidate candidate) =>
        (FitsInTrial * candidate.FitCost)
        + (history.Any(trial => trial.Candidate.FeatureKey == candidate.FeatureKey) ? 0 : candidate.FeatureCost);

    private Candidate? Frugal()
    {
        List<Outcome[]> families =
        [
            .. history
                .GroupBy(trial => trial.Candidate.Family)
                .Select(own => own.ToArray())
                .Where(own => own.Any(trial => trial.IsComplete)),
        ];
        while (families.Count > 0)
        {
            Outcome[] chosen = Draw(families, own => 1 / CostOfWinning(own));
            if (Step(chosen) is { } next)
            {
                return next;
            }

            families.Remove(chosen);
        }

        return null;
    }

    // What a family has spent since it last gained, and what it would take to close its gap at the rate at which it has gained so far.
    private double CostOfWinning(Outcome[] own)
    {
        Outcome best = own.MinBy(trial => trial.Loss)!;
        double gap = best.Loss - history.Min(trial => trial.Loss);
        double gained = Math.Max(LeastGain, own.First(trial => trial.IsComplete).Loss - best.Loss);
        return own.SkipWhile(trial => trial != best).Sum(trial => trial.Candidate.FitCost)
            + (own.Sum(trial => trial.Candidate.FitCost) * gap / gained);
    }

    // A step in the unit cube, and after a failure the opposite one. Steps shrink as failures mount, and at the floor the family starts
    // afresh.
    private Candidate? Step(Outcome[] own)
    {
        Outcome best = own.MinBy(trial => trial.Loss)!;
        Family family = best.Candidate.Family;
        int[] from = best.Candidate.Point;
        int failures = own.Length - 1 - Array.IndexOf(own, best);
        Candidate opposite = candidates.At(
            family,
            [.. from.Select((at, d) => Math.Clamp((2 * at) - own[^1].Candidate.Point[d], 0, family.Sizes[d] - 1))]
        );
        if (failures % 2 == 1 && IsNew(opposite))
        {
            return opposite;
        }

        double step = FirstStep * Math.Pow(0.8, failures / 2);
        Candidate[] near =
        [
            .. Enumerable
                .Range(0, Attempts)
                .Select(attempt => step < LeastStep ? Anywhere(family) : Move(step * (1 + (attempt / 30.0))))
                .Where(IsNew)
                .Take(Directions),
        ];
        return near.Length == 0 ? null : Draw(near, candidate => 1 / Cost(candidate));

        Candidate Move(double length)
        {
            double[] direction = Array.ConvertAll(from, _ => random.Normal());
            double scale = length / Math.Sqrt(direction.Sum(part => part * part));
            return candidates.At(
                family,
                [
                    .. from.Select(
                        (at, d) => Math.Clamp((int)Math.Round(at + (scale * direction[d] * family.Sizes[d])), 0, family.Sizes[d] - 1)
                    ),
                ]
            );
        }
    }

    private Candidate? Bayesian()
    {
        Candidate[] ranked = [.. history.OrderBy(trial => trial.Loss).Select(trial => trial.Candidate)];
        Candidate[] good = ranked[..((ranked.Length + 3) / 4)];
        Candidate[] bad = ranked[good.Length..];
        return Enumerable
            .Range(0, BayesianDraws)
            .Select(_ => Draw(candidates.Families, family => OfFamily(good, family)))
            .Select(family =>
                candidates.At(
                    family,
                    [.. family.Sizes.Select((size, d) => Draw([.. Enumerable.Range(0, size)], option => OfOption(good, family, d, option)))]
                )
            )
            .Where(IsNew)
            .MaxBy(candidate => Density(good, candidate) / Density(bad, candidate));

        double OfFamily(Candidate[] among, Family family) =>
            (among.Count(one => one.Family == family) + (1.0 / candidates.Families.Count)) / (among.Length + 1);

        static double OfOption(Candidate[] among, Family family, int d, int option) =>
            (among.Count(one => one.Family == family && one.Point[d] == option) + (1.0 / family.Sizes[d]))
            / (among.Count(one => one.Family == family) + 1);

        double Density(Candidate[] among, Candidate candidate) =>
            candidate
                .Point.Select((option, d) => OfOption(among, candidate.Family, d, option))
                .Aggregate(OfFamily(among, candidate.Family), (product, share) => product * share);
    }
}
