namespace NeuroML.Recordings;

/// <summary>One row of a <see cref="Listing"/>.</summary>
/// <param name="File">The file's name as the cohort gives it.</param>
/// <param name="Path">The path at which the file is found.</param>
/// <param name="Subject">The subject, or null where the cohort does not say.</param>
/// <param name="Values">The row's other cells by column. A blank cell has no key.</param>
internal sealed record ListedRow(string File, string Path, string? Subject, IReadOnlyDictionary<string, string> Values)
{
    /// <summary>The table and the line that the row came from, if it came from a table.</summary>
    public string? Place { get; init; }

    public double? StartSeconds { get; init; }

    public double? StopSeconds { get; init; }

    public double? SampleRate { get; init; }

    public string? Channels { get; init; }

    public string? Unit { get; init; }

    public string? Variable { get; init; }

    /// <summary>The path of a file with further annotations.</summary>
    public string? AnnotationFile { get; init; }

    /// <summary>The recording itself, if it is in memory and not in a file.</summary>
    public Recording? Recording { get; init; }

    /// <summary>The row's value of each feature, in a table of features.</summary>
    public float[] Features { get; init; } = [];
}
