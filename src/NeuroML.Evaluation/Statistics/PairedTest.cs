namespace NeuroML.Evaluation;

/// <summary>One test of whether two results differ.</summary>
/// <param name="First">One result's folder.</param>
/// <param name="Second">The other result's folder.</param>
/// <param name="Test"><c>mcnemar</c>, <c>delong</c> or <c>corrected-t</c>, and <c>paired-t</c> for regressions.</param>
/// <param name="Score">What it compares: <c>accuracy</c>, <c>auc</c>, <c>balanced_accuracy</c>, <c>mae</c> or <c>rmse</c>.</param>
/// <param name="Difference">The first result's score minus the second's.</param>
/// <param name="P">The two-sided p-value. McNemar's and DeLong's tests take the fitted models as given.</param>
/// <param name="AdjustedP">The p-value after Benjamini and Hochberg's adjustment for all the tests of the comparison.</param>
public sealed record PairedTest(string First, string Second, string Test, string Score, double Difference, double P, double AdjustedP)
{
    /// <summary>
    /// <see cref="P"/>, raised for the variance of training where a result was cross-validated and the test does not allow for that itself.
    /// </summary>
    public double PWithTraining { get; init; } = P;

    /// <summary>
    /// The folder of the better result, or null if there is no clear difference. It takes a <see cref="PWithTraining"/> that is below 0.05
    /// after Benjamini and Hochberg's adjustment.
    /// </summary>
    public string? Better { get; init; }
}
