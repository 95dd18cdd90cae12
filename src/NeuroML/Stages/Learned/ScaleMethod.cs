namespace NeuroML;

/// <summary>How each feature is brought to a common scale. One that is constant in the training fold becomes 0.</summary>
public enum ScaleMethod
{
    /// <summary>Less its mean, over its population standard deviation.</summary>
    Standard,

    /// <summary>Less its median, over its interquartile range.</summary>
    Robust,

    /// <summary>From 0 at its least to 1 at its greatest.</summary>
    MinMax,
}
