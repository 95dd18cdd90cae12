namespace NeuroML.Evaluation;

/// <summary>One row of a regression, as it is scored.</summary>
/// <param name="Subject">The person. Subjects who share a signal have one name here.</param>
/// <param name="Truth">The label.</param>
/// <param name="Value">The prediction. A row without an answer has the training mean, so that withholding answers gains nothing.</param>
/// <param name="TrainingMean">The mean label of the rows that the model was trained on.</param>
internal sealed record PredictedValue(string Subject, double Truth, double Value, double TrainingMean)
{
    /// <summary>The prediction minus the truth. Where the label is age, this is the brain-age gap.</summary>
    public double Error => Value - Truth;

    public static PredictedValue Of(HeldOutPrediction row) =>
        new(row.Person ?? row.Subject, row.TrueValue!.Value, row.Value ?? row.TrainingMean!.Value, row.TrainingMean!.Value);
}
