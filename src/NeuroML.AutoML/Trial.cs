namespace NeuroML.AutoML;

/// <summary>A row of the leaderboard. Its scores are optimistic, since the same people chose among the trials.</summary>
/// <param name="Number">Its place in the order of trying, from 1.</param>
/// <param name="Family">Its family in the search space.</param>
/// <param name="Status"><c>ok</c>; <c>dropped</c> as hopeless after two folds; or <c>failed: </c> and the reason.</param>
/// <param name="Loss">What the search minimises. It and the scores are null unless the status is <c>ok</c>.</param>
/// <param name="BalancedAccuracy">A classifier's balanced accuracy on the inner folds.</param>
/// <param name="Auc">A classifier's AUC on the inner folds.</param>
/// <param name="Weight">Its share of the model.</param>
/// <param name="Description">Its stages, with the options that are not at their defaults.</param>
/// <param name="Pipeline">The pipeline that was tried.</param>
public sealed record Trial(
    int Number,
    string Family,
    string Status,
    double? Loss,
    double? BalancedAccuracy,
    double? Auc,
    double Weight,
    string Description,
    Pipeline Pipeline
)
{
    /// <summary>Why it is in the model or is not, in plain words.</summary>
    public string Verdict { get; init; } = "";

    /// <summary>A regression's mean absolute error on the inner folds.</summary>
    public double? Mae { get; init; }

    /// <summary>A regression's R² on the inner folds.</summary>
    public double? R2 { get; init; }
}
