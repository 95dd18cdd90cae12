namespace NeuroML;

/// <summary>A measure of how intricate one channel of one epoch is.</summary>
public enum ComplexityMeasure
{
    /// <summary>The mean step between samples, in µV. A flat signal gives 0.</summary>
    LineLength,

    /// <summary>Lempel-Ziv complexity: about 1 for noise, and 0 for a flat signal.</summary>
    LempelZiv,

    /// <summary>Higuchi's dimension, over steps of up to 10 samples. A flat signal gives 1.</summary>
    Higuchi,

    /// <summary>Katz's dimension. A flat signal gives 1.</summary>
    Katz,

    /// <summary>Petrosian's dimension. A flat signal gives 1.</summary>
    Petrosian,
}
