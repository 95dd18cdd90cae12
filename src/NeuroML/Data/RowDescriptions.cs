namespace NeuroML;

/// <summary>Reads what a data view says of each row besides its signal or its features.</summary>
internal sealed class RowDescriptions
{
    private readonly string? _subjectColumn;
    private readonly string? _nameColumn;
    private readonly string? _entriesColumn;
    private readonly string[] _metadataColumns;

    public RowDescriptions(DataViewSchema schema)
    {
        string[] technical = [ColumnNames.SampleRate, ColumnNames.SignalKey, ColumnNames.RejectedEpochs, .. RowNotes.Inputs(schema)];
        string[] scalars =
        [
            .. schema
                .Where(column => column is { IsHidden: false, Type: PrimitiveDataViewType })
                .Select(column => column.Name)
                .Except(technical),
        ];
        _subjectColumn = Find(TableListing.SubjectNames);
        _nameColumn = Find(TableListing.FileNames);
        _metadataColumns = Array.FindAll(scalars, name => name != _subjectColumn && name != _nameColumn);
        bool hasEntries = schema.GetColumnOrNull(ColumnNames.Metadata)?.Type is VectorDataViewType { ItemType: TextDataViewType };
        _entriesColumn = hasEntries ? ColumnNames.Metadata : null;

        string? Find(string[] names) =>
            names.SelectMany(name => scalars.Where(column => Table.Key(column) == Table.Key(name))).FirstOrDefault();
    }

    /// <summary>The columns that <see cref="Reader"/> needs.</summary>
    public IEnumerable<string> Inputs => _metadataColumns.Concat([_subjectColumn, _nameColumn, _entriesColumn]).OfType<string>();

    public Func<Description> Reader(DataViewRow row)
    {
        Func<string> subject = _subjectColumn is null ? () => "" : row.TextReader(_subjectColumn);
        Func<string> name = _nameColumn is null ? () => "" : row.TextReader(_nameColumn);
        Func<string[]> entries = _entriesColumn is null ? () => [] : row.TextsReader(_entriesColumn);
        Dictionary<string, Func<string>> cells = _metadataColumns.ToDictionary(column => column, row.TextReader);
        return () =>
        {
            Dictionary<string, string> metadata = cells.ToDictionary(cell => cell.Key, cell => cell.Value());
            foreach (string[] entry in entries().Select(text => text.Split('=', 2)).Where(parts => parts.Length == 2))
            {
                metadata.TryAdd(entry[0].Trim(), entry[1]);
            }

            return new Description(subject(), name(), metadata);
        };
    }

    /// <summary>A row's subject, its name, and its other columns, of which the label is one.</summary>
    public sealed record Description(string Subject, string Name, IReadOnlyDictionary<string, string> Metadata);
}
