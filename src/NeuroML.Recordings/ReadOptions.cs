namespace NeuroML.Recordings;

/// <summary>What a file leaves unsaid.</summary>
public sealed record ReadOptions
{
    /// <summary>In Hz, for a file that states none or has only time stamps. A file that states another rate is refused.</summary>
    public double? SampleRate { get; init; }

    /// <summary>Names, in the file's order, for a file whose channels have none or are only numbered.</summary>
    public IReadOnlyList<string>? Channels { get; init; }

    /// <summary><c>V</c>, <c>mV</c>, <c>uV</c> or <c>nV</c>: the true unit of the EEG, whatever the file says.</summary>
    public string? Unit { get; init; }

    /// <summary>
    /// The recording to take from a file that holds several: a MATLAB variable or field such as <c>run.eeg</c>, an array of a .npz file, or
    /// an XDF stream.
    /// </summary>
    public string? Variable { get; init; }

    /// <summary>
    /// Whether to use a file that has lost half or more of its data, or a part of a split FIF. One that has lost less is always read, with
    /// a warning.
    /// </summary>
    public bool AllowCutOff { get; init; }
}
