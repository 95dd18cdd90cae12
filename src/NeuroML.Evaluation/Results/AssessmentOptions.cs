namespace NeuroML.Evaluation;

/// <summary>What is done beside scoring a model on a cohort.</summary>
public sealed record AssessmentOptions
{
    private const int MaxPermutations = 100_000;

    /// <summary>Whether to look for duplicates, confounds and the like. The default is true.</summary>
    public bool Audit { get; init; } = true;

    /// <summary>
    /// Whether to compute what the model relies on and, in training, the baselines and a regression's corrected gap. The default is true.
    /// </summary>
    public bool Explain { get; init; } = true;

    /// <summary>
    /// How often to shuffle the labels for a permutation test, up to 100,000. The default is 0. In training, each costs as much as one
    /// repeat.
    /// </summary>
    public int Permutations { get; init; }

    /// <summary>Your own assessors, which run after the built-in ones. Each needs a name of its own.</summary>
    public IReadOnlyList<IAssessor> Assessors { get; init; } = [];

    internal void Validate()
    {
        if (Permutations is < 0 or > MaxPermutations)
        {
            throw new InvalidInputException(Say($"`permutations` must be from 0 to {MaxPermutations:N0}, and is {Permutations}."));
        }

        if (Assessors.GroupBy(assessor => assessor.Name).FirstOrDefault(named => named.Count() > 1) is { } clash)
        {
            throw new InvalidInputException($"Several assessors are called {Quoted(clash.Key)}. Give each a name of its own.");
        }
    }
}
