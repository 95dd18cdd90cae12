namespace NeuroML;

/// <summary>What wavelet packets are taken of.</summary>
public enum PacketInput
{
    /// <summary>The epoch as it is.</summary>
    Signal,

    /// <summary>The sum of the first five empirical modes, without those that <c>hilbert-huang</c> would drop.</summary>
    KeptModes,

    /// <summary>Each of those modes apart.</summary>
    EachMode,
}
