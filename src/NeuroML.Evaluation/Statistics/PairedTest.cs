namespace NeuroML.Evaluation;

/// <summary>One test of whether two results differ.</summary>
/// <param name="First">One result's folder.</param>
/// <param name="Second">The other's.</param>
/// <param name="Test"><c>mcnemar</c>, <c>delong</c> or <c>corrected-t</c>.</param>
/// <param name="Score">What it compares: <c>accuracy</c>, <c>auc</c> or <c>balanced_accuracy</c>.</param>
/// <param name="Difference">The first's less the second's.</param>
/// <param name="P">Two-sided.</param>
/// <param name="AdjustedP">By Benjamini and Hochberg, across all the tests of the comparison.</param>
public sealed record PairedTest(string First, string Second, string Test, string Score, double Difference, double P, double AdjustedP);
