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

    /// <summary>Null for a real row.</summary>
    public static Func<string?> Reader(DataViewRow row) =>
        Inputs(row.Schema).Any() && row.TextReader(Column.Name) is var read
            ? () => read() is { Length: > 0 } subject ? subject : null
            : () => null;
}
