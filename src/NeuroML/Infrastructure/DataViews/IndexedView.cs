namespace NeuroML;

/// <summary>A view of rows that can be reached by their index: a cohort's files, or a table in memory.</summary>
internal sealed class IndexedView(DataViewSchema schema, int count, Func<IndexedRow, IReadOnlyList<Delegate>> bind) : IDataView
{
    // Cursors in a set must keep the batches in order, which a shuffle would not.
    public bool CanShuffle => false;

    public DataViewSchema Schema => schema;

    public long? GetRowCount() => count;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) => Cursor(0, 1);

    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null)
    {
        int cursors = Math.Clamp(n, 1, Math.Max(1, count));
        return [.. Enumerable.Range(0, cursors).Select(first => Cursor(first, cursors))];
    }

    private RowCursor Cursor(int first, int step)
    {
        IndexedRow row = new(schema, bind);
        int index = first - step;
        return new RowCursor(row, () =>
        {
            index += step;
            row.MoveTo(Math.Min(index, count));
            return index < count;
        });
    }
}
