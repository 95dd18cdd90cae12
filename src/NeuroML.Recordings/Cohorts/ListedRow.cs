namespace NeuroML.Recordings;

/// <summary>One row of a <see cref="Listing"/>.</summary>
/// <param name="File">As the cohort spells it.</param>
/// <param name="Path">Where it is.</param>
/// <param name="Subject">Null where the cohort does not say.</param>
/// <param name="Values">By column; a blank cell has no key.</param>
internal sealed record ListedRow(string File, string Path, string? Subject, IReadOnlyDictionary<string, string> Values)
{
    /// <summary>The table and line that it came from, if it did.</summary>
    public string? Place { get; init; }

    public double? StartSeconds { get; init; }

    public double? StopSeconds { get; init; }

    public double? SampleRate { get; init; }

    public string? Channels { get; init; }

    public string? Unit { get; init; }

    public string? Variable { get; init; }

    /// <summary>The path of a file with further annotations.</summary>
    public string? AnnotationFile { get; init; }

    /// <summary>In a table of features, one value for each.</summary>
    public float[] Features { get; init; } = [];
}
