namespace NeuroML.AutoML;

/// <summary>
/// What a search and its ensemble are chosen by. Accuracy is not offered: it moves in steps, which with a hundred subjects are mostly
/// noise.
/// </summary>
public enum SearchMetric
{
    /// <summary>With every class weighing the same.</summary>
    LogLoss,

    /// <summary>Likewise. It minds a few sure mistakes less.</summary>
    Brier,

    /// <summary>The macro AUC. The loss is 1 less it.</summary>
    Auc,
}
