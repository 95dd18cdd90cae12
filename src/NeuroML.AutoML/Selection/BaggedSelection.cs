namespace NeuroML.AutoML;

/// <summary>
/// Bagged ensemble selection (Caruana et al. 2004), for a space without an incumbent. Each bag resamples the subjects, sees half of the
/// trials, and adds a few greedily. A trial's weight is how often it is picked, so one that wins narrowly shares with its rivals.
/// </summary>
internal static class BaggedSelection
{
    private const int Bags = 40;
    private const int PicksInBag = 4;
    private const int MostMembers = 8;
    private const int MostOffered = 15;
    private const double LeastWeight = 0.04;

    public static Selection Select(IReadOnlyList<Outcome> history, string[] strata, Objective objective, int seed)
    {
        Outcome[] offered = BestOfEachFamily(history);
        SubjectBootstrap bootstrap = new([.. objective.Rows.Select(row => row.Subject).Zip(strata)]);
        Dictionary<Outcome, int> picks = Enumerable
            .Range(0, offered.Length == 0 ? 0 : Bags)
            .SelectMany(bag =>
            {
                SplitMix random = new(SplitMix.Derive(seed, bag));
                return PickGreedily(offered, objective, bootstrap.Draw(random), random);
            })
            .CountBy(trial => trial)
            .ToDictionary();
        KeyValuePair<Outcome, int>[] kept =
        [
            .. picks
                .OrderByDescending(pick => pick.Value)
                .Where((pick, rank) => rank == 0 || pick.Value >= LeastWeight * Bags * PicksInBag)
                .Take(MostMembers),
        ];
        double keptPicks = kept.Sum(pick => pick.Value);
        return new Selection(
            [.. kept.Select(pick => new Selection.Member(pick.Key, Math.Round(pick.Value / keptPicks, 3)))],
            $"The model averages the {Counted(kept.Length, "trial")} that {Bags} resamples of the subjects picked most often, "
                + "since a single winner is mostly luck."
        )
        {
            Verdicts = history.Where(trial => trial.IsComplete).ToDictionary(trial => trial, Verdict),
        };

        string Verdict(Outcome trial)
        {
            if (!offered.Contains(trial))
            {
                return "Left out: its family has better trials.";
            }

            string outcome = kept.Any(pick => pick.Key == trial) ? "Joined" : "Left out";
            return Say(
                $"{outcome}: it had {picks.GetValueOrDefault(trial)} of the {Bags * PicksInBag} picks in resamples of the subjects."
            );
        }
    }

    // Tuning breeds near-copies of whatever leads, and they would crowd out the other families. So each offers only its best.
    private static Outcome[] BestOfEachFamily(IReadOnlyList<Outcome> history)
    {
        int families = Math.Max(1, history.DistinctBy(trial => trial.Candidate.Family).Count());
        return
        [
            .. history
                .Where(trial => trial.IsComplete)
                .GroupBy(trial => trial.Candidate.Family)
                .SelectMany(family => family.OrderBy(trial => trial.Loss).Take(Math.Max(1, MostOffered / families))),
        ];
    }

    private static List<Outcome> PickGreedily(Outcome[] offered, Objective objective, int[] rowCounts, SplitMix random)
    {
        Outcome[] seen = [.. offered.OrderBy(_ => random.NextDouble()).Take(Math.Max(3, (offered.Length + 1) / 2))];
        List<Outcome> picked = [];
        float[][] mean = Array.ConvertAll(rowCounts, _ => Array.Empty<float>());
        while (picked.Count < PicksInBag)
        {
            (Outcome trial, mean) = seen.Select(next => (next, Mean: AddToMean(mean, picked.Count, next.Scores)))
                .MinBy(option => objective.Loss(option.Mean, rowCounts));
            picked.Add(trial);
        }

        return picked;
    }

    private static float[][] AddToMean(float[][] mean, int count, float[][] next)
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
