namespace NeuroML.AutoML;

/// <summary>
/// The tree-structured Parzen estimator (Bergstra et al. 2011). It favours options that are commoner among the best trials.
/// </summary>
internal sealed class ParzenTuner(Proposals search)
{
    private const int Draws = 24;
    private const double GoodShare = 0.25;

    private IReadOnlyList<Family> Families => search.Candidates.Families;

    /// <summary>Returns null if every draw has been tried already.</summary>
    public Candidate? Propose()
    {
        Candidate[] ranked = [.. search.History.OrderBy(trial => trial.Loss).Select(trial => trial.Candidate)];
        Candidate[] good = ranked[..(int)Math.Ceiling(GoodShare * ranked.Length)];
        Candidate[] bad = ranked[good.Length..];
        return Enumerable
            .Range(0, Draws)
            .Select(_ => DrawLike(good))
            .Where(search.IsNew)
            .MaxBy(candidate => Density(good, candidate) / Density(bad, candidate));
    }

    // Every share counts one more trial, which is spread evenly over the options.
    private static double ShareOfOption(Candidate[] trials, Family family, int dimension, int option) =>
        (trials.Count(trial => trial.Family == family && trial.Point[dimension] == option) + (1.0 / family.Sizes[dimension]))
        / (trials.Count(trial => trial.Family == family) + 1);

    private double ShareOfFamily(Candidate[] trials, Family family) =>
        (trials.Count(trial => trial.Family == family) + (1.0 / Families.Count)) / (trials.Length + 1);

    private double Density(Candidate[] trials, Candidate candidate) =>
        candidate
            .Point.Select((option, dimension) => ShareOfOption(trials, candidate.Family, dimension, option))
            .Aggregate(ShareOfFamily(trials, candidate.Family), (product, share) => product * share);

    private Candidate DrawLike(Candidate[] trials)
    {
        Family family = search.Draw(Families, family => ShareOfFamily(trials, family));
        int DrawOption(int size, int dimension) =>
            search.Draw([.. Enumerable.Range(0, size)], option => ShareOfOption(trials, family, dimension, option));
        return search.Candidates.At(family, [.. family.Sizes.Select(DrawOption)]);
    }
}
