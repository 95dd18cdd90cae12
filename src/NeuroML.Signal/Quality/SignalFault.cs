namespace NeuroML.Signal;

/// <summary>Why a signal holds no EEG. Saved models store these numbers, so they never change.</summary>
internal enum SignalFault
{
    None = 0,

    /// <summary>No channel ever changes.</summary>
    Dead = 1,

    /// <summary>It is constant, or holds next to nothing from 1 to 40 Hz.</summary>
    Flat = 2,

    /// <summary>It is clipped at the limits of the amplifier or the file.</summary>
    Clipped = 3,

    /// <summary>It repeats another channel.</summary>
    Bridged = 4,

    /// <summary>It is noise without any rhythm.</summary>
    Noise = 5,
}
