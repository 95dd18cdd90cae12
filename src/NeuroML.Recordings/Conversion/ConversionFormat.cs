namespace NeuroML.Recordings;

/// <summary>The formats that <see cref="RecordingConverter"/> writes.</summary>
public enum ConversionFormat
{
    /// <summary>BrainVision with 32-bit floats, which keeps every value and the electrodes' positions.</summary>
    BrainVision,

    /// <summary>EDF+, which spreads each channel's range over 16 bits.</summary>
    Edf,
}
