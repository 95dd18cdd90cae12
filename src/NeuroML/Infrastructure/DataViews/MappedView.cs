namespace NeuroML;

/// <summary>A view with a stage's columns added. Nothing is computed until a value is asked for.</summary>
internal class MappedView(IDataView source, RowMapper mapper) : IDataView
{
    public IDataView Source => source;

    public bool CanShuffle => source.CanShuffle;

    public DataViewSchema Schema => mapper.OutputSchema;

    public long? GetRowCount() => source.GetRowCount();

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null)
    {
        DataViewSchema.Column[] active = [.. columnsNeeded ?? []];
        return mapper.GetCursor(source.GetRowCursor(mapper.GetDependencies(active), rand), active);
    }

    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null)
    {
        DataViewSchema.Column[] active = [.. columnsNeeded ?? []];
        return Array.ConvertAll(
            source.GetRowCursorSet(mapper.GetDependencies(active), n, rand),
            cursor => mapper.GetCursor(cursor, active)
        );
    }
}
