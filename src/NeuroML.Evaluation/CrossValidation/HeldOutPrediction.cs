using System.Text.Json.Serialization;

namespace NeuroML.Evaluation;

/// <summary>The answer for one row, by a model that saw nothing of its subject.</summary>
/// <param name="Repeat">The repeat, counted from 0.</param>
/// <param name="Fold">The fold within that repeat, counted from 0.</param>
/// <param name="Row">The row's index in the data, from 0.</param>
/// <param name="Subject">The subject as the data names them.</param>
/// <param name="Label">The true class, or the true value as the data writes it.</param>
/// <param name="Predicted">The class that was answered. It is null for no answer, and in a regression.</param>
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
    /// <summary>A regression's prediction, or null for no answer.</summary>
    public double? Value { get; init; }

    /// <summary>A regression's <see cref="Label"/> as a number. It is null for classes.</summary>
    [JsonIgnore]
    public double? TrueValue => TrainingMean is null ? null : RegressionTask.ValueOf(Label);

    /// <summary>The mean label that a regression was trained on, which is the baseline's prediction. It is null for classes.</summary>
    public double? TrainingMean { get; init; }

    /// <summary>
    /// The predicted value minus the true one, without the part that follows from the true value alone. That part is estimated from
    /// the training subjects. Only the first repeat has it, and only with <see cref="AssessmentOptions.Explain"/> or a frozen model.
    /// </summary>
    public double? CorrectedGap { get; init; }

    /// <summary>The one name under which all subjects count who share a signal, or null if that is <see cref="Subject"/>.</summary>
    internal string? Person { get; init; }

    /// <summary>Whether the model could score the row. It may still have withheld its answer.</summary>
    internal bool IsScored => Probabilities.Count > 0 || Value is not null;
}
