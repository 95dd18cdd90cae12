namespace NeuroML.Evaluation;

/// <summary>One draw of a bootstrap, or the rows as they are.</summary>
/// <param name="Weights">One for each row.</param>
/// <param name="PseudoSubjects">One for each class, or none.</param>
internal sealed record Resample(double[] Weights, PseudoSubject[] PseudoSubjects)
{
    public static Resample Original(int rows) => new([.. Enumerable.Repeat(1.0, rows)], []);
}
