namespace NeuroML;

/// <summary>The rows of a view that have certain ids. Unlike a stock filter, it reads no value of the rows that it passes over.</summary>
internal sealed class SubsetView(IDataView source, IReadOnlySet<DataViewRowId> ids) : IDataView
{
    public bool CanShuffle => source.CanShuffle;

    public DataViewSchema Schema => source.Schema;

    /// <summary>One row of a cohort's view, by its place.</summary>
    public static SubsetView At(IDataView cohort, int row) => new(cohort, new HashSet<DataViewRowId> { new((ulong)row, 0) });

    public long? GetRowCount() => ids.Count;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
        Filter(source.GetRowCursor(columnsNeeded, rand));

    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) =>
        Array.ConvertAll(source.GetRowCursorSet(columnsNeeded, n, rand), Filter);

    private DataViewRowCursor Filter(DataViewRowCursor cursor)
    {
        Func<DataViewRowId> id = cursor.IdReader();
        return new RowCursor(cursor, () =>
        {
            while (cursor.MoveNext())
            {
                if (ids.Contains(id()))
                {
                    return true;
                }
            }

            return false;
        });
    }
}
