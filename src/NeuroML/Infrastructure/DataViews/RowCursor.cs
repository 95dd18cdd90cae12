namespace NeuroML;

/// <summary>A cursor made of a row, and a function that moves that row on.</summary>
internal sealed class RowCursor(DataViewRow row, Func<bool> moveNext) : DataViewRowCursor
{
    private long _position = -1;
    private bool _ended;

    public override DataViewSchema Schema => row.Schema;

    public override long Position => _position;

    public override long Batch => row.Batch;

    public override bool MoveNext()
    {
        _ended = _ended || !moveNext();
        _position = _ended ? -1 : _position + 1;
        return !_ended;
    }

    public override ValueGetter<DataViewRowId> GetIdGetter() => row.GetIdGetter();

    public override bool IsColumnActive(DataViewSchema.Column column) => row.IsColumnActive(column);

    public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) => row.GetGetter<TValue>(column);

    protected override void Dispose(bool disposing)
    {
        row.Dispose();
        base.Dispose(disposing);
    }
}
