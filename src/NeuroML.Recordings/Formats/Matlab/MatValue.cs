using System.Globalization;

namespace NeuroML.Recordings;

/// <summary>A value in a MATLAB file of either version. Kinds that hold no EEG, and empty arrays, are null.</summary>
internal abstract record MatValue
{
    /// <summary>The value as one number, if it is one or spells one.</summary>
    public double? Number =>
        this switch
        {
            Numbers { Scalar: { } value } when double.IsFinite(value) => value,
            Text { Rows: [var text] }
                when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) =>
                value,
            _ => null,
        };

    /// <summary>The value as one text, if it is a text or a number, or a cell that holds one.</summary>
    public string? Word =>
        (this is Cells { Count: 1 } cell ? cell.Item(0) : this) switch
        {
            Text { Rows: [var text] } => text,
            Numbers { Scalar: { } value } => value.ToString("G10", CultureInfo.InvariantCulture),
            _ => null,
        };

    /// <summary>The value as a list of names: a character matrix, a cell array of texts, or structs with <c>labels</c>.</summary>
    public IReadOnlyList<string?>? Names =>
        this switch
        {
            Text text => (IReadOnlyList<string?>)text.Rows,
            Cells { Count: <= Limits.Channels } cells => Enumerable.Range(0, cells.Count).Select(i => cells.Item(i)?.Word).ToList(),
            Struct { Count: <= Limits.Channels } list => Enumerable
                .Range(0, list.Count)
                .Select(i => (list["labels", i] ?? list["label", i])?.Word)
                .ToList(),
            _ => null,
        };

    /// <summary>A real matrix, stored column by column. Only a scalar's value has been read.</summary>
    public sealed record Numbers(long[] Dimensions, Func<ValueReader> Open, double? Scalar) : MatValue
    {
        public long Count => Dimensions.Aggregate(1L, (product, size) => product * size);

        public string Shape => string.Join('×', Dimensions);

        public double At(long index) => Read(index, 1)[0];

        public double[] ReadAll() => Read(0, Count);

        private double[] Read(long index, long count)
        {
            using ValueReader reader = Open();
            double[] values = new double[count];
            reader.Read(index, values);
            return values;
        }
    }

    public sealed record Text(string[] Rows) : MatValue
    {
        /// <summary>Makes the rows from the characters of a matrix, which come column by column.</summary>
        public static Text Of(string characters, int rows) =>
            new([
                .. Enumerable
                    .Range(0, Math.Min(rows, characters.Length))
                    .Select(row =>
                        string.Concat(Enumerable.Range(0, characters.Length / rows).Select(column => characters[(column * rows) + row]))
                            .Trim('\0', ' ')
                    ),
            ]);
    }

    public sealed record Cells(int Count, Func<int, MatValue?> Item) : MatValue;

    /// <summary>An array of structs. The file's variables are the fields of one.</summary>
    public sealed record Struct(string[] Fields, int Count, Func<int, int, MatValue?> ValueAt) : MatValue
    {
        public MatValue? this[string field, int index = 0] =>
            IndexOf(field) is >= 0 and var found && index < Count ? ValueAt(index, found) : null;

        public bool Has(string field) => IndexOf(field) >= 0;

        /// <summary>Returns the values of those of these fields that it has, whatever their case and underscores.</summary>
        public IEnumerable<MatValue> Any(IEnumerable<string> names) =>
            names
                .SelectMany(name => Fields.Where(field => Table.Key(field) == Table.Key(name)))
                .Select(field => this[field])
                .OfType<MatValue>();

        private int IndexOf(string field) => Array.IndexOf(Fields, field);
    }
}
