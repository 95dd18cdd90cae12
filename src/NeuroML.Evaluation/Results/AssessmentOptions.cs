namespace NeuroML.Evaluation;

/// <summary>What is done beside scoring a model on a cohort.</summary>
public sealed record AssessmentOptions
{
    /// <summary>Whether to look for duplicates, confounds and the like. The default is true.</summary>
    public bool Audit { get; init; } = true;

    /// <summary>Whether to compute what the model relies on and, in training, the baselines. The default is true.</summary>
    public bool Explain { get; init; } = true;

    /// <summary>
    /// How often to shuffle the labels for a permutation test, up to 100,000. The default is 0. In training, each costs as much as one
    /// repeat.
    /// </summary>
    public int Permutations { get; init; }

    internal void Check()
    {
        if (Permutations is < 0 or > 100_000)
        {
            throw new InvalidInputException(Say($"`permutations` must be from 0 to 100,000, and is {Permutations}."));
        }
    }
}
