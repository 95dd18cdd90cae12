namespace NeuroML;

/// <summary>One pass of a network over its training rows.</summary>
/// <param name="Number">From 1.</param>
/// <param name="TrainingLoss">The mean over its batches, with dropout.</param>
/// <param name="ValidationLoss">NaN without validation subjects.</param>
/// <param name="ValidationF1">The macro F1 of the validation rows, or NaN.</param>
/// <param name="LearningRate">The rate that it used.</param>
public sealed record LearningEpoch(int Number, double TrainingLoss, double ValidationLoss, double ValidationF1, double LearningRate);
