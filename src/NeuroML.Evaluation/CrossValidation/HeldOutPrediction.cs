namespace NeuroML.Evaluation;

/// <summary>The answer for one row, by a model that saw nothing of its subject.</summary>
/// <param name="Repeat">From 0.</param>
/// <param name="Fold">From 0.</param>
/// <param name="Row">The row's place in the data, from 0.</param>
/// <param name="Subject">As the data spells it.</param>
/// <param name="Label">The true class.</param>
/// <param name="Predicted">The answer, or null for none.</param>
/// <param name="Probabilities">In the order of <see cref="HeldOutScores.Classes"/>; empty if the row could not be scored.</param>
public sealed record HeldOutPrediction(
    int Repeat,
    int Fold,
    int Row,
    string Subject,
    string Label,
    string? Predicted,
    IReadOnlyList<float> Probabilities
)
{
    /// <summary>The one name under which all subjects count who share a signal, or null if that is <see cref="Subject"/>.</summary>
    internal string? Person { get; init; }
}
