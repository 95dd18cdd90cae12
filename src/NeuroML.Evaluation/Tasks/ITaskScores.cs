namespace NeuroML.Evaluation;

/// <summary>What the scores of every <see cref="LearningTask"/> have in common.</summary>
internal interface ITaskScores
{
    /// <summary>One for each tested row in each repeat.</summary>
    IReadOnlyList<HeldOutPrediction> Predictions { get; }

    /// <summary>How often each row was tested.</summary>
    int Repeats { get; }
}
