namespace NeuroML.Signal;

/// <summary>
/// How two channels go together at one frequency, over the windows of an epoch. Each runs from 0 to 1, and is 0 for a flat channel or a
/// single window.
/// </summary>
public enum ConnectivityMeasure
{
    /// <summary>The magnitude-squared coherence, as SciPy's. A shared reference and volume conduction raise it.</summary>
    Coherence,

    /// <summary>The phase-locking value (Lachaux et al. 1999), which disregards amplitude.</summary>
    PhaseLocking,

    /// <summary>The weighted phase-lag index (Vinck et al. 2011), which disregards whatever reaches both channels at once.</summary>
    WeightedPhaseLag,
}
