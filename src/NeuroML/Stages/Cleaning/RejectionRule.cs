namespace NeuroML;

/// <summary>A reason to reject an epoch. One channel is enough. An epoch is counted under the first that applies.</summary>
public enum RejectionRule
{
    /// <summary>A channel that moves elsewhere stands still for a while.</summary>
    Flat,

    /// <summary>A sample lies too far from its channel's mean in the epoch.</summary>
    Amplitude,

    /// <summary>One sample is too far from the next.</summary>
    Jump,

    /// <summary>There is too much power at high frequencies, as from muscle.</summary>
    HighFrequency,
}
