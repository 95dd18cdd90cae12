namespace NeuroML.Recordings;

/// <summary>What <see cref="RecordingConverter"/> writes.</summary>
public sealed record ConversionOptions
{
    /// <summary>The format of the recordings in a BIDS folder, where null is BrainVision. A single file's ending must agree.</summary>
    public ConversionFormat? Format { get; init; }

    /// <summary>The columns of a cohort to write beside its label, such as <c>age</c>.</summary>
    public IReadOnlyList<string> KeepColumns { get; init; } = [];

    /// <summary>
    /// Whether to write when each recording began, and a cohort's own ids for subjects and sessions with all its columns. The name and
    /// the birth date in a file's header are never read, and so never written.
    /// </summary>
    public bool KeepPatientDetails { get; init; }

    /// <summary>Electrode positions to write in place of the recordings' own.</summary>
    public IReadOnlyList<ElectrodePosition> Positions { get; init; } = [];
}
