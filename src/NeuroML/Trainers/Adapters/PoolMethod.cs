namespace NeuroML;

/// <summary>How a feature's values in a recording's epochs become one.</summary>
public enum PoolMethod
{
    /// <summary>The middle value, which a few bad epochs cannot move.</summary>
    Median,

    /// <summary>The mean.</summary>
    Mean,

    /// <summary>The population standard deviation; 0 for one epoch.</summary>
    Std,
}
