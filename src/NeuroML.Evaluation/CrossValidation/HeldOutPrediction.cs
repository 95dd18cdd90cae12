namespace NeuroML.Evaluation;

/// <summary>The answer for one row, by a model that saw nothing of its subject.</summary>
/// <param name="Repeat">The repeat, counted from 0.</param>
/// <param name="Fold">The fold within that repeat, counted from 0.</param>
/// <param name="Row">The row's index in the data, from 0.</param>
/// <param name="Subject">The subject as the data names them.</param>
/// <param name="Label">The true class.</param>
/// <param name="Predicted">The answer, or null for none.</param>
/// <param name="Probabilities">One for each of <see cref="HeldOutScores.Classes"/>, or none if the row could not be scored.</param>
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

    /// <summary>Whether the model could score the row. It may still have withheld its answer.</summary>
    internal bool IsScored => Probabilities.Count > 0;
}
