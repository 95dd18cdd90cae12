namespace NeuroML.Signal;

/// <summary>What an independent component comes from.</summary>
internal enum ComponentKind
{
    /// <summary>A smooth map, and a spectrum that falls with frequency.</summary>
    Brain,

    /// <summary>Blinks and eye movements.</summary>
    Eye,

    /// <summary>As much power above 20 Hz as below.</summary>
    Muscle,

    /// <summary>Regular, sharp beats.</summary>
    Heart,

    /// <summary>Mains at 50 or 60 Hz.</summary>
    LineNoise,

    /// <summary>Confined to one electrode.</summary>
    ChannelNoise,

    /// <summary>None of those clearly.</summary>
    Other,
}
