namespace NeuroML.AutoML;

/// <summary>Proposes the next trial of one search. It follows from that search's own trials and the seed, and from nothing else.</summary>
/// <param name="candidates">The space.</param>
/// <param name="history">The trials so far.</param>
/// <param name="random">Searches side by side get the same numbers, so that they often agree and share their work.</param>
internal sealed class Proposals(Candidates candidates, IReadOnlyList<Outcome> history, SplitMix random)
{
    /// <summary>After this many draws without a new pipeline, a space or a neighbourhood counts as used up.</summary>
    public const int Attempts = 300;

    // The empty key is that of options that do not go together.
    private readonly HashSet<string> _tried = [.. history.Select(trial => trial.Candidate.Key), ""];

    public Candidates Candidates => candidates;

    public IReadOnlyList<Outcome> History => history;

    public SplitMix Random => random;

    /// <summary>
    /// Returns each family's first pipeline in turn, and then the tuner's proposals. It is null once the space has run out.
    /// </summary>
    public Candidate? Next(Tuner tuner)
    {
        if (candidates.Families.Select(family => candidates.At(family, family.Start)).FirstOrDefault(IsNew) is { } start)
        {
            return start;
        }

        Candidate? tuned = tuner switch
        {
            Tuner.CostFrugal => new CostFrugalTuner(this).Propose(),
            Tuner.Bayesian => new ParzenTuner(this).Propose(),
            _ => null,
        };
        return tuned ?? Enumerable.Range(0, Attempts).Select(_ => DrawFrom(AnyFamily())).FirstOrDefault(IsNew);
    }

    public bool IsNew(Candidate candidate) => !_tried.Contains(candidate.Key);

    /// <summary>Returns any pipeline of a family, each with the same chance.</summary>
    public Candidate DrawFrom(Family family) => candidates.At(family, Array.ConvertAll(family.Sizes, random.Next));

    /// <summary>Draws one of some items, each with a chance in proportion to its weight.</summary>
    public T Draw<T>(IReadOnlyList<T> items, Func<T, double> weightOf)
    {
        double[] weights = [.. items.Select(weightOf)];
        double left = random.NextDouble() * weights.Sum();
        for (int index = 0; index < weights.Length; index++)
        {
            left -= weights[index];
            if (left <= 0)
            {
                return items[index];
            }
        }

        return items[0];
    }

    private Family AnyFamily() => candidates.Families[random.Next(candidates.Families.Count)];
}
