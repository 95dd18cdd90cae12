namespace NeuroML;

/// <summary>Extremely randomised trees: each grows on all rows, and each split is the best of a few random thresholds.</summary>
/// <remarks>
/// Geurts, Ernst and Wehenkel 2006. Thresholds are uniform over a feature's range, so take the logarithm of heavy-tailed features.
/// </remarks>
[Stage("extra-trees", "Extremely randomised trees.")]
public sealed record ExtraTreesOptions : ForestOptions
{
    internal override Func<TreeGrower> Prepare(ForestData data) =>
        () => data.Targets is null ? new RandomThresholdGrower(data, this) : new RegressionTreeGrower(data, this, binned: null);
}
