namespace NeuroML.Evaluation;

/// <summary>How an estimator did on people that it had not seen. Its intervals allow for the variance of training too.</summary>
public sealed class CrossValidationResult : HeldOutScores
{
    internal CrossValidationResult(FoldPlan plan, HeldOutPrediction[] predictions)
        : base(plan.Classes, predictions, plan.Widening, plan.Seed)
    {
        Design = plan.Design;
        Findings = plan.Findings;
    }

    /// <summary>The number of folds in each repeat.</summary>
    public int Folds => Predictions.Max(row => row.Fold) + 1;

    /// <summary>The split in words, such as <c>5 folds, 3 repeats</c>.</summary>
    public string Design { get; }

    /// <summary>What was odd about the split.</summary>
    public IReadOnlyList<Finding> Findings { get; }
}
