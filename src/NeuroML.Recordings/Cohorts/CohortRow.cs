namespace NeuroML.Recordings;

/// <summary>One row of a cohort that is made in memory: a <see cref="RecordingRow"/> or a <see cref="FeatureRow"/>.</summary>
public abstract class CohortRow
{
    private protected CohortRow(string? subject, string? label)
    {
        Subject = subject;
        Label = label;
    }

    /// <summary>The person. If no row names one, each row counts as one subject.</summary>
    public string? Subject { get; }

    /// <summary>The class, or a regression's target as text. It is null for a row without a label.</summary>
    public string? Label { get; }

    /// <summary>What results and messages call the row, in place of a file's name. By default it is made from the subject.</summary>
    public string? Name { get; init; }

    /// <summary>The row's other columns, among which <see cref="CohortOptions"/> may name the label and the weight.</summary>
    public IReadOnlyDictionary<string, string> Metadata { get; init; } = new Dictionary<string, string>();
}
