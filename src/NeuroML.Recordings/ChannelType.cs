namespace NeuroML.Recordings;

/// <summary>The kinds of signal that a channel can measure. Only <see cref="Eeg"/> channels become features.</summary>
public enum ChannelType
{
    /// <summary>Brain activity, referential or bipolar.</summary>
    Eeg,

    /// <summary>Eye movement.</summary>
    Eog,

    /// <summary>Heart activity.</summary>
    Ecg,

    /// <summary>Muscle activity.</summary>
    Emg,

    /// <summary>A reference or ground lead, or one ear against the other.</summary>
    Reference,

    /// <summary>Triggers, markers and status bits.</summary>
    Trigger,

    /// <summary>Anything else, such as breathing, temperature or a repeated channel.</summary>
    Other,
}
