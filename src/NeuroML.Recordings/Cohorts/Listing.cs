namespace NeuroML.Recordings;

/// <summary>What a table or a folder says is in a cohort, before any recording is opened.</summary>
/// <param name="Origin">The table or folder, for messages.</param>
/// <param name="Columns">The columns that could be the label or metadata.</param>
/// <param name="Rows">One for each recording or span.</param>
internal sealed record Listing(string Origin, IReadOnlyList<string> Columns, IReadOnlyList<ListedRow> Rows)
{
    /// <summary>Empty unless the table holds ready-made features.</summary>
    public IReadOnlyList<string> FeatureNames { get; init; } = [];

    public string? Find(string column) => Columns.FirstOrDefault(name => Table.Key(name) == Table.Key(column));
}
