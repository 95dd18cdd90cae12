namespace NeuroML.Recordings;

/// <summary>A sequence of numbers in a data file.</summary>
/// <param name="Open">Opens the sequence anew.</param>
/// <param name="Count">The number of whole values.</param>
/// <param name="IsWhole">Whether the file ends where a value or a line does.</param>
internal sealed record StoredValues(Func<ValueReader> Open, long Count, bool IsWhole);
