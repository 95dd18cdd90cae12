namespace NeuroML.AutoML;

/// <summary>A row of the leaderboard. Its scores are optimistic, since the same people chose among the trials.</summary>
/// <param name="Number">From 1, in the order of trying.</param>
/// <param name="Family">Of the search space.</param>
/// <param name="Status"><c>ok</c>; <c>dropped</c> as hopeless after two folds; or <c>failed: </c> and the reason.</param>
/// <param name="Loss">What the search minimises. It and the scores are null unless the status is <c>ok</c>.</param>
/// <param name="BalancedAccuracy">On the inner folds.</param>
/// <param name="Auc">On the inner folds.</param>
/// <param name="Weight">Its share of the model.</param>
/// <param name="Description">Its stages, with the options that are not at their defaults.</param>
/// <param name="Pipeline">The whole of it.</param>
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
}
