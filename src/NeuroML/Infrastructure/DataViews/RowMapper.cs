namespace NeuroML;

/// <summary>Applies a <see cref="Mapping"/> to single rows, and to the cursors of a <see cref="MappedView"/>.</summary>
internal sealed class RowMapper(DataViewSchema inputSchema, Mapping mapping) : IRowToRowMapper
{
    public DataViewSchema InputSchema => inputSchema;

    public DataViewSchema OutputSchema { get; } = Column.SchemaOf(mapping.Outputs, inputSchema);

    public IEnumerable<DataViewSchema.Column> GetDependencies(IEnumerable<DataViewSchema.Column> dependingColumns)
    {
        int[] wanted = [.. dependingColumns.Select(column => column.Index)];
        return
        [
            .. wanted
                .Where(index => index < inputSchema.Count)
                .Union(wanted.Any(index => index >= inputSchema.Count) ? mapping.Inputs.Select(name => inputSchema[name].Index) : [])
                .Select(index => inputSchema[index]),
        ];
    }

    public DataViewRow GetRow(DataViewRow input, IEnumerable<DataViewSchema.Column> activeColumns) =>
        new Row(this, input, activeColumns, useCache: false);

    public DataViewRowCursor GetCursor(DataViewRowCursor input, IEnumerable<DataViewSchema.Column> activeColumns) =>
        new RowCursor(new Row(this, input, activeColumns, useCache: true), input.MoveNext);

    public DataViewRow GetRow(DataViewRow input, IEnumerable<DataViewSchema.Column> activeColumns, bool useCache) =>
        new Row(this, input, activeColumns, useCache);

    private IReadOnlyList<Delegate> Bind(DataViewRow input, bool useCache) => mapping.Bind(input, useCache);

    private sealed class Row : DataViewRow
    {
        private readonly DataViewRow _input;
        private readonly HashSet<int> _active;
        private readonly IReadOnlyList<Delegate>? _getters;

        public Row(RowMapper mapper, DataViewRow input, IEnumerable<DataViewSchema.Column> activeColumns, bool useCache)
        {
            _input = input;
            Schema = mapper.OutputSchema;
            _active = [.. activeColumns.Select(column => column.Index)];
            _getters = _active.Any(index => index >= input.Schema.Count) ? mapper.Bind(input, useCache) : null;
        }

        public override DataViewSchema Schema { get; }

        public override long Position => _input.Position;

        public override long Batch => _input.Batch;

        public override ValueGetter<DataViewRowId> GetIdGetter() => _input.GetIdGetter();

        public override bool IsColumnActive(DataViewSchema.Column column) => _active.Contains(column.Index);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            column.Index < _input.Schema.Count
                ? _input.GetGetter<TValue>(_input.Schema[column.Index])
                : Getters.As<TValue>(_getters?[column.Index - _input.Schema.Count], column);

        protected override void Dispose(bool disposing)
        {
            _input.Dispose();
            base.Dispose(disposing);
        }
    }
}
