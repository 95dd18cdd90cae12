namespace NeuroML.Evaluation;

/// <summary>The pipelines that a search chose: one on all the rows, and one on the training rows of each split.</summary>
/// <param name="Final">For the model.</param>
/// <param name="BySplit">For the estimate.</param>
/// <param name="Method">How they were chosen, for the methods paragraph.</param>
/// <param name="Findings">What a reader should know about the search.</param>
internal sealed record SearchRecord(Pipeline Final, Pipeline[] BySplit, string Method, Finding[] Findings)
{
    /// <summary>The trials, from the best.</summary>
    public required Microsoft.Data.Analysis.DataFrame Leaderboard { get; init; }

    /// <summary>Why the final pipeline won, in plain words.</summary>
    public required string Reason { get; init; }
}
