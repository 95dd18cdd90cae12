namespace NeuroML.Evaluation;

/// <summary>
/// How much more a cross-validated score varies than a frozen model's, since each subject also helps to train the other folds.
/// </summary>
/// <remarks>
/// Nadeau and Bengio (2003) give one factor for every case. It is nearly reached where a model has learned only noise, for then any two
/// subjects who happen to be alike help each other. Where the effect is plain, the folds' models agree and little of it is left. The shares
/// below come from simulations with linear models.
/// </remarks>
internal static class TrainingVariance
{
    private const double ShareNearChance = 0.8;
    private const double ShareFarFromChance = 0.2;

    // A loss also feels how sure of its noise each fit happens to be.
    private const double ShareOfLossNearChance = 1.4;

    // These are distances from chance, in standard errors.
    private const double NearChance = 3;
    private const double FarFromChance = 7;

    /// <summary>The factor on a standard error.</summary>
    /// <param name="fullWidening">Nadeau and Bengio's factor, or 1 for a frozen model.</param>
    /// <param name="errorsAboveChance">How far the AUC or the correlation lies above chance, in standard errors.</param>
    /// <param name="isLoss">Whether the score is the log-loss, the Brier score or a regression's.</param>
    public static double Widening(double fullWidening, double errorsAboveChance = 0, bool isLoss = false)
    {
        double farness = errorsAboveChance > NearChance ? Math.Min(1, (errorsAboveChance - NearChance) / (FarFromChance - NearChance)) : 0;
        double share = double.Lerp(isLoss ? ShareOfLossNearChance : ShareNearChance, ShareFarFromChance, farness);
        return Math.Sqrt(1 + (share * ((fullWidening * fullWidening) - 1)));
    }
}
