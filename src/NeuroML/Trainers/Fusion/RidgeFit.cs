namespace NeuroML;

/// <summary>A ridge regression of each class's indicator on the scaled views.</summary>
/// <param name="Weights">For each class, one weight for each feature.</param>
/// <param name="Intercepts">One for each class.</param>
/// <param name="HeldOut">The scores of training rows from fits that did not see their subjects.</param>
internal sealed record RidgeFit(float[][] Weights, double[] Intercepts, RidgeFit.HeldOutRow[] HeldOut)
{
    /// <summary>The weighted mean of each class's indicator, on which the targets are centred.</summary>
    public static double[] ClassShares(TrainingSet data)
    {
        double[] shares = new double[data.ClassCount];
        double total = data.Weights.Sum(weight => (double)weight);
        for (int row = 0; row < data.Count; row++)
        {
            shares[data.Labels[row]] += data.Weights[row] / total;
        }

        return shares;
    }

    public static double Indicator(int label, int k) => label == k ? 1 : 0;

    public sealed record HeldOutRow(double[] Scores, int Label, double Weight);
}
