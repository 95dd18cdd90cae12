namespace NeuroML;

/// <summary>The rows of several views of one schema, one view after another.</summary>
internal sealed class JoinedView(IReadOnlyList<IDataView> parts) : IDataView
{
    public bool CanShuffle => false;

    public DataViewSchema Schema => parts[0].Schema;

    public long? GetRowCount() => parts.Sum(part => part.GetRowCount());

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
        new Cursor(Schema, [.. parts.Select(part => part.GetRowCursor((columnsNeeded ?? []).Select(column => part.Schema[column.Index])))]);

    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) =>
        [GetRowCursor(columnsNeeded)];

    private sealed class Cursor(DataViewSchema schema, DataViewRowCursor[] cursors) : DataViewRowCursor
    {
        private int _part;
        private long _position = -1;

        public override DataViewSchema Schema => schema;

        public override long Position => _position;

        public override long Batch => 0;

        public override bool MoveNext()
        {
            while (_part < cursors.Length && !cursors[_part].MoveNext())
            {
                _part++;
            }

            _position = _part < cursors.Length ? _position + 1 : -1;
            return _position >= 0;
        }

        public override ValueGetter<DataViewRowId> GetIdGetter() => Getters.Value(() => new DataViewRowId((ulong)_position, 0));

        public override bool IsColumnActive(DataViewSchema.Column column) => cursors[0].IsColumnActive(column);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column)
        {
            ValueGetter<TValue>[] getters = Array.ConvertAll(cursors, cursor => cursor.GetGetter<TValue>(cursor.Schema[column.Index]));
            return (ref TValue value) => getters[_part](ref value);
        }

        protected override void Dispose(bool disposing)
        {
            Array.ForEach(cursors, cursor => cursor.Dispose());
            base.Dispose(disposing);
        }
    }
}
