namespace NeuroML.Deep;

/// <summary>Where a convolutional layer's maps speak for a class (Selvaraju et al. 2017).</summary>
/// <remarks>
/// Each place keeps its own gradient. These networks know where a pattern lies, which a mean over the places would throw away.
/// </remarks>
internal static class GradCam
{
    /// <summary>
    /// Maps 1 × maps × places to one value for each place. The class's logit is taken against the mean of all, since only their differences
    /// count.
    /// </summary>
    public static Tensor Of(Tensor maps, Func<Tensor, Tensor> logitsOf, int target)
    {
        Tensor logits = logitsOf(maps);
        if (logits.shape[1] == 1)
        {
            // A regression has no class to speak for, so a place counts by how far it moves the value either way.
            return (logits.select(1, 0).Slope(maps) * maps).sum(1).abs()[0];
        }

        Tensor slopes = (logits.select(1, target) - logits.mean()).Slope(maps);
        return (slopes * maps).sum(1).relu()[0];
    }
}
