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
    /// For a MATLAB file that holds several recordings: the variable or field to take, such as <c>rest</c> or <c>run.eeg</c>.
    /// </summary>
    public string? Variable { get; init; }

    /// <summary>
    /// Whether to use an EDF or BDF file that has lost half or more of its data. One that has lost less is always read, with a warning.
    /// </summary>
    public bool AllowCutOff { get; init; }
}
