namespace NeuroML.AutoML;

/// <summary>How much lower one model's loss is than another's on the same subjects.</summary>
/// <param name="Mean">The fall in the loss. It is negative if the loss rises.</param>
/// <param name="StandardError">The standard error of that fall over subjects.</param>
internal sealed record Gain(double Mean, double StandardError)
{
    // Subjects that all move alike would otherwise make any gain infinitely sure.
    private const double LeastStandardError = 1e-4;

    /// <summary>The paired t statistic.</summary>
    public double InStandardErrors => Mean / Math.Max(StandardError, LeastStandardError);
}
