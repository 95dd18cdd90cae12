namespace NeuroML;

/// <summary>
/// Finds a row's metadata: in a column of that name, else among the <c>name=value</c> entries of its <c>Metadata</c> column.
/// </summary>
internal static class MetadataColumns
{
    public static IEnumerable<string> Inputs(DataViewSchema schema, IReadOnlyList<string> names) =>
        names.Select(name => Own(schema, name) ?? schema.GetColumnOrNull(ColumnNames.Metadata)?.Name).OfType<string>();

    /// <summary>Reads one value for each name, or null where the row has none.</summary>
    public static Func<string?[]> Reader(DataViewRow row, IReadOnlyList<string> names)
    {
        Func<string?>[] readers =
        [
            .. names.Select(name => Own(row.Schema, name) is { } column ? row.TextReader(column) : FromEntries(name)),
        ];
        return () => [.. readers.Select(read => read()?.Trim() is { Length: > 0 } value ? value : null)];

        Func<string?> FromEntries(string name)
        {
            Func<string[]> entries = row.Schema.GetColumnOrNull(ColumnNames.Metadata) is null
                ? () => []
                : row.TextsReader(ColumnNames.Metadata);
            return () =>
                entries()
                    .Select(entry => entry.Split('=', 2))
                    .FirstOrDefault(parts => parts.Length == 2 && Table.Key(parts[0]) == Table.Key(name))
                    ?[1];
        }
    }

    // NeuroML's own columns are never metadata, least of all the label.
    private static string? Own(DataViewSchema schema, string name) =>
        schema
            .Where(column => Table.Key(column.Name) == Table.Key(name) && !ColumnNames.All.Contains(column.Name))
            .Where(column => !column.Has(ColumnNames.FromStage))
            .Select(column => column.Name)
            .FirstOrDefault();
}
