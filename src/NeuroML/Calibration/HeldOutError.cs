namespace NeuroML;

/// <summary>The error of one prediction for a subject that the model was not trained on.</summary>
/// <param name="Subject">The person. However many errors one has, each person counts once.</param>
/// <param name="Error">The predicted value minus the true one.</param>
public sealed record HeldOutError(string Subject, double Error);
