namespace NeuroML.Signal;

/// <summary>
/// A measure of irregularity. Each is 0 for a flat signal, or one too short for two windows. The definitions follow EntropyHub 2.0.
/// </summary>
public enum EntropyMeasure
{
    /// <summary>The entropy of the order of the values in each window, in bits. On a tie the earlier sample comes first.</summary>
    Permutation,

    /// <summary>The same, with each window weighted by its mean size and its mean step. An offset changes it.</summary>
    AmplitudeAware,

    /// <summary>The entropy of the gaps between maxima and minima, in bits. It has no dimension or delay.</summary>
    Attention,

    /// <summary>The entropy of words of amplitude classes, which the normal distribution spaces.</summary>
    Dispersion,

    /// <summary>The entropy of the changes of class within those words.</summary>
    FluctuationDispersion,

    /// <summary>The entropy of the distances between all windows, in Sturges' bins, from 0 to 1.</summary>
    Distribution,

    /// <summary>The same as <see cref="Sample"/>, with a smooth likeness of windows less their means, on the z-scored signal.</summary>
    Fuzzy,

    /// <summary>The entropy of words of equally common symbols, and their transitions. It may exceed 1.</summary>
    Symbolic,

    /// <summary>
    /// −ln of the share of matching windows that still match one sample on. Without matches, the largest finite value for that length.
    /// </summary>
    Sample,

    /// <summary>The same idea, in which every window matches itself.</summary>
    Approximate,

    /// <summary>The entropy of what an autoregression of the z-scored signal leaves unexplained. It may be negative.</summary>
    Linear,

    /// <summary>The entropy of Welch's spectrum, from 0 to 1.</summary>
    Spectral,

    /// <summary>The entropy of the singular values of the windows, in bits.</summary>
    Svd,
}
