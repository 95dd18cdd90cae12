namespace NeuroML;

/// <summary>Lazy access to what the stages before have made of the current row.</summary>
internal sealed record StageInput(
    SamplesSource Samples,
    Func<UInt128> Key,
    Func<RowNotes> Notes,
    Func<Epoch[]> Epochs,
    Func<int> RejectedEpochs
)
{
    public static void Require(SchemaShape input, Stage stage) =>
        input.Require(
            stage,
            ColumnNames.Samples,
            "conformed samples",
            column => column.Annotations.Find(ColumnNames.Conformed + ColumnNames.Channels) is not null,
            "Put Conform() before it, and again after any other transform that replaces the samples."
        );

    public static string[] Columns(DataViewSchema schema) =>
        [
            .. SamplesSource.Inputs(schema),
            .. RowNotes.Inputs(schema),
            ColumnNames.SignalKey,
            ColumnNames.Epochs,
            ColumnNames.RejectedEpochs,
        ];

    public static StageInput Of(DataViewRow row) =>
        new(
            SamplesSource.Of(row),
            KeyReader(row),
            RowNotes.Reader(row),
            EpochColumns.Reader(row),
            row.Reader<int>(ColumnNames.RejectedEpochs)
        );

    public static Func<UInt128> KeyReader(DataViewRow row)
    {
        Func<ReadOnlyMemory<char>> key = row.Reader<ReadOnlyMemory<char>>(ColumnNames.SignalKey);
        return () => RowKeys.Parse(key().ToString());
    }
}
