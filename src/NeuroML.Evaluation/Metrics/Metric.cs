namespace NeuroML.Evaluation;

/// <summary>The overall scores, in the order in which <see cref="ScoredRows"/> gives them.</summary>
internal enum Metric
{
    Accuracy,
    BalancedAccuracy,
    MacroF1,
    Auc,
    AveragePrecision,
    LogLoss,
    Brier,
    CalibrationError,
}
