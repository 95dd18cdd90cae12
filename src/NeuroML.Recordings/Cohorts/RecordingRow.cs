namespace NeuroML.Recordings;

/// <summary>A recording with its subject and label, for <see cref="Cohort.OfRecordings"/>.</summary>
public sealed class RecordingRow(Recording recording, string? subject, string? label = null) : CohortRow(subject, label)
{
    /// <summary>The signal. Its channels are recognised by their names, as a file's are.</summary>
    public Recording Recording { get; } = recording;
}
