namespace NeuroML.Evaluation;

/// <summary>What a training run knows and the evaluation of a frozen model does not.</summary>
/// <param name="Folds">The splits that the scores come from.</param>
/// <param name="Choice">The pipeline of the final model.</param>
/// <param name="Results">What is kept of each split's model, in the order of the splits.</param>
internal sealed record TrainingFacts(CohortFolds Folds, PipelineChoice Choice, FoldResult[] Results);
