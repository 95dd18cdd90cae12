namespace NeuroML.Recordings;

/// <summary>What a channel measures. Only <see cref="Eeg"/> channels become features.</summary>
public enum ChannelType
{
    /// <summary>Brain activity, referential or bipolar.</summary>
    Eeg,

    /// <summary>Eye movement.</summary>
    Eog,

    /// <summary>The heart.</summary>
    Ecg,

    /// <summary>Muscle.</summary>
    Emg,

    /// <summary>A reference or ground lead, or one ear against the other.</summary>
    Reference,

    /// <summary>Triggers, markers and status bits.</summary>
    Trigger,

    /// <summary>Anything else, such as breathing, temperature or a repeated channel.</summary>
    Other,
}
