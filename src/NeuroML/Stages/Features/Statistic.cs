namespace NeuroML;

/// <summary>A summary of one channel of one epoch. A flat signal gives 0 for all but the mean.</summary>
public enum Statistic
{
    /// <summary>In µV.</summary>
    Mean,

    /// <summary>The population variance, in µV².</summary>
    Variance,

    /// <summary>The population standard deviation, in µV.</summary>
    Std,

    /// <summary>0 for a symmetric signal.</summary>
    Skewness,

    /// <summary>Excess kurtosis: 0 for Gaussian noise.</summary>
    Kurtosis,

    /// <summary>Changes of sign in a second.</summary>
    ZeroCrossingRate,

    /// <summary>In µV.</summary>
    PeakToPeak,

    /// <summary>The entropy of Welch's spectrum, from 0 to 1.</summary>
    SpectralEntropy,
}
