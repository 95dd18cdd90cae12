namespace NeuroML;

/// <summary>What a split needs to know of a row. A row without a label has an empty one.</summary>
internal sealed record LabelledRow(DataViewRowId Id, int Index, string Subject, string Label)
{
    /// <summary>Reads every row, without reading a sample. A row that names no subject is a subject of its own.</summary>
    public static LabelledRow[] Read(IDataView data, string label = ColumnNames.Label)
    {
        LabelledRow[] rows = Read(data, label, data.Schema.GetColumnOrNull(ColumnNames.Subject)?.Name);
        return Array.ConvertAll(rows, row => row with { Subject = SubjectFolds.SubjectOrOwn(row.Subject, row.Index) });
    }

    public static LabelledRow[] Read(IDataView data, string label, string? subject)
    {
        LabelledRow[] rows = data.Collect<LabelledRow>(
            subject is null ? [label] : [label, subject],
            row =>
            {
                Func<DataViewRowId> id = row.IdReader();
                Func<string> readLabel = row.TextReader(label);
                Func<string> readSubject = subject is null ? () => "" : row.TextReader(subject);
                return () => new LabelledRow(id(), 0, readSubject(), readLabel());
            }
        );
        return [.. rows.Select((row, index) => row with { Index = index, Subject = subject is null ? Say($"row {index}") : row.Subject })];
    }

    public static SubsetView Subset(IDataView data, IEnumerable<LabelledRow> rows) => new(data, rows.Select(row => row.Id).ToHashSet());

    /// <summary>Reads one result for each of some rows from their scored view.</summary>
    /// <exception cref="InvalidInputException">The view has other rows than those.</exception>
    public static T[] Collect<T>(
        IDataView scored,
        LabelledRow[] rows,
        IEnumerable<string> columns,
        Func<DataViewRow, Func<LabelledRow, T>> bind
    )
    {
        Dictionary<DataViewRowId, LabelledRow> tested = rows.ToDictionary(row => row.Id);
        T[] results = scored.Collect<T>(
            columns,
            row =>
            {
                Func<DataViewRowId> id = row.IdReader();
                Func<LabelledRow, T> read = bind(row);
                return () => read(tested.GetValueOrDefault(id()) ?? throw ChangedRows());
            }
        );
        if (results.Length != rows.Length)
        {
            throw ChangedRows();
        }

        return results;
    }

    private static InvalidInputException ChangedRows() =>
        new("The estimator drops or replaces test rows, which would flatter its score. Filter the data before cross-validating.");
}
