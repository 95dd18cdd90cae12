namespace NeuroML.Recordings;

/// <summary>What a table or a folder says is in a cohort, before any recording is opened.</summary>
/// <param name="Origin">The table or folder, for messages.</param>
/// <param name="Columns">The columns that could be the label or metadata.</param>
/// <param name="Rows">The rows, one for each recording or span.</param>
internal sealed record Listing(string Origin, IReadOnlyList<string> Columns, IReadOnlyList<ListedRow> Rows)
{
    /// <summary>The features' names. The list is empty unless the table holds ready-made features.</summary>
    public IReadOnlyList<string> FeatureNames { get; init; } = [];

    /// <summary>The files that stand among the recordings and were not listed, with paths from <see cref="Folder"/>.</summary>
    public IReadOnlyList<string> OtherFiles { get; init; } = [];

    /// <summary>The tables that should have given columns, and are empty.</summary>
    public IReadOnlyList<string> EmptyTables { get; init; } = [];

    /// <summary>The folder that was searched, if one was.</summary>
    public string Folder { get; init; } = "";

    public string? Find(string column) => Columns.FirstOrDefault(name => Table.Key(name) == Table.Key(column));
}
