namespace NeuroML.Evaluation;

/// <summary>How often shuffled labels score as well as the true ones (Ojala and Garriga 2010).</summary>
/// <param name="Auc">The AUC with the true labels, in the first repeat. In a regression it is R².</param>
/// <param name="Shuffled">The same score under each shuffle.</param>
public sealed record PermutationTest(double Auc, IReadOnlyList<double> Shuffled)
{
    private const double Rounding = 1e-12;

    /// <summary>The p-value. The true labels count as one of the shuffles, so it is never below one over their number plus one.</summary>
    /// <remarks>An AUC that is not defined, as in a cohort of one class, is no evidence and counts as a tie.</remarks>
    public double P => (1.0 + Shuffled.Count(auc => !(auc < Auc - Rounding))) / (1 + Shuffled.Count);
}
