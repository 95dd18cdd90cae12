namespace NeuroML;

/// <summary>A row whose values are functions of an index that its owner sets.</summary>
internal sealed class IndexedRow : DataViewRow
{
    private readonly IReadOnlyList<Delegate> _getters;
    private long _position = -1;

    public IndexedRow(DataViewSchema schema, Func<IndexedRow, IReadOnlyList<Delegate>> bind)
    {
        Schema = schema;
        _getters = bind(this);
    }

    public int Index { get; private set; }

    public override DataViewSchema Schema { get; }

    /// <summary>Grows with every move, since ML.NET's scorers keep their last result until it changes.</summary>
    public override long Position => _position;

    public override long Batch => Index;

    public void MoveTo(int index)
    {
        Index = index;
        _position++;
    }

    public override ValueGetter<DataViewRowId> GetIdGetter() => Getters.Value(() => new DataViewRowId((ulong)Index, 0));

    public override bool IsColumnActive(DataViewSchema.Column column) => true;

    public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
        Getters.As<TValue>(_getters[column.Index], column);
}
