namespace NeuroML;

/// <summary>A random forest: each tree grows on a bootstrap sample, and each split is the best on a few random features.</summary>
/// <remarks>Breiman 2001. A feature with more than 256 values is split between its quantiles.</remarks>
[Stage("random-forest", "A random forest.")]
public sealed record RandomForestOptions : ForestOptions
{
    /// <summary>Creates the default options.</summary>
    public RandomForestOptions() => Bootstrap = true;

    internal override Func<TreeGrower> Prepare(ForestData data)
    {
        BinnedFeature[] binned = Compute.Current.Map(data.Columns.Length, feature => new BinnedFeature(data.Columns[feature]));
        return () => data.Targets is null ? new BestThresholdGrower(data, this, binned) : new RegressionTreeGrower(data, this, binned);
    }
}
