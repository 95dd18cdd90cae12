namespace NeuroML;

/// <summary>A ridge regression on the scaled views: of each class's indicator, or of a numeric target.</summary>
/// <param name="Weights">For each score, one weight for each feature.</param>
/// <param name="Intercepts">One for each score.</param>
/// <param name="HeldOut">The scores of training rows from fits that did not see their subjects.</param>
internal sealed record RidgeFit(float[][] Weights, double[] Intercepts, RidgeFit.HeldOutRow[] HeldOut)
{
    public sealed record HeldOutRow(double[] Scores, int Label, double Weight);
}
