using Microsoft.Data.Analysis;

namespace NeuroML.Evaluation;

/// <summary>What a search chose, and how.</summary>
/// <param name="Final">The pipeline that it chose on all the rows.</param>
/// <param name="BySplit">The pipeline that it chose on the training rows of each split.</param>
/// <param name="Method">A description for the methods paragraph.</param>
/// <param name="Findings">What a reader should know about the search.</param>
internal sealed record SearchRecord(Pipeline Final, Pipeline[] BySplit, string Method, Finding[] Findings)
{
    /// <summary>The trials, from the best to the worst.</summary>
    public required DataFrame Leaderboard { get; init; }

    /// <summary>Why the final pipeline won, in plain words.</summary>
    public required string Reason { get; init; }
}
