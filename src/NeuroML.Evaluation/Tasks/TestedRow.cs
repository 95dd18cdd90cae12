namespace NeuroML.Evaluation;

/// <summary>One labelled row that a frozen model has scored.</summary>
/// <param name="Truth">The row's subject and label, in a prediction that has no answer yet.</param>
/// <param name="Answer">What the model said.</param>
internal sealed record TestedRow(HeldOutPrediction Truth, EegPrediction Answer);
