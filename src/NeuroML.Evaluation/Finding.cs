namespace NeuroML.Evaluation;

/// <summary>Something that a reader of a result should know before trusting it.</summary>
/// <param name="Kind">A stable key for scripts. docs/results.md lists them.</param>
/// <param name="Message">For people.</param>
public sealed record Finding(string Kind, string Message);
