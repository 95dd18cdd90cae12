namespace NeuroML.Recordings;

/// <summary>The size of one class.</summary>
/// <param name="Name">The label.</param>
/// <param name="Subjects">The number of subjects who have it.</param>
/// <param name="Rows">The number of recordings or spans that have it.</param>
public sealed record ClassCount(string Name, int Subjects, int Rows);
