namespace NeuroML;

/// <summary>A summary of one channel of one epoch. A flat signal gives 0 for all but the mean.</summary>
public enum Statistic
{
    /// <summary>The mean, in µV.</summary>
    Mean,

    /// <summary>The population variance, in µV².</summary>
    Variance,

    /// <summary>The population standard deviation, in µV.</summary>
    Std,

    /// <summary>The skewness, which is 0 for a symmetric signal.</summary>
    Skewness,

    /// <summary>The excess kurtosis, which is 0 for Gaussian noise.</summary>
    Kurtosis,

    /// <summary>The number of changes of sign in a second.</summary>
    ZeroCrossingRate,

    /// <summary>The distance from the lowest sample to the highest, in µV.</summary>
    PeakToPeak,

    /// <summary>The entropy of Welch's spectrum, from 0 to 1.</summary>
    SpectralEntropy,
}
