namespace NeuroML;

/// <summary>
/// The column that marks a synthetic row: it names the other subject that the row was made from, or its own again. An inner split never
/// tests on such a row, and trains on it only if neither subject is held out. That is as if it had been made after the split.
/// </summary>
internal static class Partners
{
    public static Column Column { get; } = new Column(ColumnNames.Partner, TextDataViewType.Instance).Marked(ColumnNames.FromStage);

    public static IEnumerable<string> Inputs(DataViewSchema schema) =>
        schema.GetColumnOrNull(Column.Name)?.Has(ColumnNames.FromStage) == true ? [Column.Name] : [];

    /// <summary>Reads the other subject that a synthetic row was made from. A real row gives null.</summary>
    public static Func<string?> Reader(DataViewRow row)
    {
        if (!Inputs(row.Schema).Any())
        {
            return () => null;
        }

        Func<string> read = row.TextReader(Column.Name);
        return () => read() is { Length: > 0 } subject ? subject : null;
    }
}
