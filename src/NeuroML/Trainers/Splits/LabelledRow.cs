namespace NeuroML;

/// <summary>What a split needs to know of a row. An empty label is none.</summary>
internal sealed record LabelledRow(DataViewRowId Id, int Index, string Subject, string Label)
{
    /// <summary>Every row, without reading a sample. A row that names no subject is one of its own.</summary>
    public static LabelledRow[] Read(IDataView data) =>
        [
            .. Read(data, ColumnNames.Label, data.Schema.GetColumnOrNull(ColumnNames.Subject)?.Name)
                .Select(row => row.Subject.Length > 0 ? row : row with { Subject = Say($"\0{row.Index}") }),
        ];

    public static LabelledRow[] Read(IDataView data, string label, string? subject) =>
        [
            .. data.Collect<LabelledRow>(subject is null ? [label] : [label, subject], row =>
                {
                    Func<DataViewRowId> id = row.IdReader();
                    Func<string> name = row.TextReader(label);
                    Func<string> person = subject is null ? () => "" : row.TextReader(subject);
                    return () => new LabelledRow(id(), 0, person(), name());
                })
                .Select((row, index) => row with { Index = index, Subject = subject is null ? Say($"row {index}") : row.Subject }),
        ];

    public static SubsetView Subset(IDataView data, IEnumerable<LabelledRow> rows) => new(data, rows.Select(row => row.Id).ToHashSet());
}
