namespace NeuroML;

/// <summary>The ways in which ICA can take labelled components out of a recording.</summary>
public enum IcaPolicy
{
    /// <summary>
    /// Removes the components that are artifacts with confidence, but keeps the steady activity that each holds outside its artifact's
    /// band.
    /// </summary>
    RemoveArtifacts,

    /// <summary>Removes the same components whole, as is customary. Each costs the signal one rank.</summary>
    RemoveWhole,

    /// <summary>Removes all components but those labelled as brain.</summary>
    KeepBrain,

    /// <summary>
    /// Takes only the large wavelet coefficients out of eye and heart components, so that the brain activity in them stays.
    /// </summary>
    Wavelet,
}
