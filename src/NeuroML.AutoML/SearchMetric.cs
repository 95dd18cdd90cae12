namespace NeuroML.AutoML;

/// <summary>
/// What a search for a classifier is judged by. Accuracy is not offered: it moves in steps, which with a hundred subjects are mostly
/// noise.
/// </summary>
public enum SearchMetric
{
    /// <summary>The log-loss, with every class weighing the same.</summary>
    LogLoss,

    /// <summary>The Brier score, with every class weighing the same. It minds a few sure mistakes less.</summary>
    Brier,

    /// <summary>The macro AUC. The loss is 1 minus the AUC.</summary>
    Auc,
}
