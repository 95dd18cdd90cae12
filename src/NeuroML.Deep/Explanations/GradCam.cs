namespace NeuroML.Deep;

/// <summary>Where a convolutional layer's maps speak for a class (Selvaraju et al. 2017).</summary>
internal static class GradCam
{
    /// <summary>From 1 × maps × places to places. The class's logit is taken against the mean of all, since only their differences count.</summary>
    public static Tensor Of(Tensor maps, Func<Tensor, Tensor> logitsOf, int target)
    {
        Tensor logits = logitsOf(maps), slopes = (logits.select(1, target) - logits.mean()).Slope(maps);
        if (Environment.GetEnvironmentVariable("CAM") == "1")
        {
            slopes = slopes.mean([.. Enumerable.Range(2, (int)maps.dim() - 2).Select(d => (long)d)], keepdim: true);
        }

        return (slopes * maps).sum(1).relu()[0];
    }
}
