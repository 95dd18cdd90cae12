namespace NeuroML;

/// <summary>Converts between plain functions and ML.NET's getters, in both directions.</summary>
internal static class Getters
{
    public static ValueGetter<T> Value<T>(Func<T> read) => (ref T value) => value = read();

    public static ValueGetter<ReadOnlyMemory<char>> Text(Func<string?> read) =>
        (ref ReadOnlyMemory<char> value) => value = read().AsMemory();

    /// <summary>The caller owns what a getter gives it, and may write into it, so the values are copied.</summary>
    public static ValueGetter<VBuffer<T>> Vector<T>(Func<ReadOnlyMemory<T>> read) =>
        (ref VBuffer<T> buffer) => Fill(ref buffer, read().Span);

    public static ValueGetter<VBuffer<ReadOnlyMemory<char>>> Texts(Func<IReadOnlyList<string>> read) =>
        Vector<ReadOnlyMemory<char>>(() => read().Select(text => text.AsMemory()).ToArray());

    public static void Fill<T>(ref VBuffer<T> buffer, ReadOnlySpan<T> values)
    {
        VBufferEditor<T> editor = VBufferEditor.Create(ref buffer, values.Length);
        values.CopyTo(editor.Values);
        buffer = editor.Commit();
    }

    public static Func<T> Reader<T>(this DataViewRow row, string column)
    {
        ValueGetter<T> getter = row.GetGetter<T>(row.Schema[column]);
        T value = default!;
        return () =>
        {
            getter(ref value);
            return value;
        };
    }

    /// <summary>Each call returns a new, dense array.</summary>
    public static Func<T[]> ArrayReader<T>(this DataViewRow row, string column)
    {
        Func<VBuffer<T>> read = row.Reader<VBuffer<T>>(column);
        return () => Dense(read());
    }

    public static Func<string[]> TextsReader(this DataViewRow row, string column)
    {
        Func<ReadOnlyMemory<char>[]> read = row.ArrayReader<ReadOnlyMemory<char>>(column);
        return () => Array.ConvertAll(read(), text => text.ToString());
    }

    /// <summary>Reads a scalar column of any type as text. A key gives its value, and a missing value gives an empty string.</summary>
    public static Func<string> TextReader(this DataViewRow row, string column) => ScalarText.Reader(row, row.Schema[column]);

    public static T[] Dense<T>(in VBuffer<T> buffer)
    {
        T[] values = new T[buffer.Length];
        buffer.CopyTo(values);
        return values;
    }

    public static bool Has(this DataViewSchema.Column column, string annotation) =>
        column.Annotations.Schema.GetColumnOrNull(annotation) is not null;

    public static T Annotation<T>(this DataViewSchema.Column column, string kind)
    {
        T value = default!;
        column.Annotations.GetValue(kind, ref value);
        return value;
    }

    public static string[] TextsAnnotation(this DataViewSchema.Column column, string kind) =>
        Array.ConvertAll(Dense(column.Annotation<VBuffer<ReadOnlyMemory<char>>>(kind)), text => text.ToString());

    /// <summary>The getter at an index, checked against the type that the caller asked for.</summary>
    public static ValueGetter<T> As<T>(Delegate? getter, DataViewSchema.Column column) =>
        getter as ValueGetter<T>
        ?? throw new InvalidOperationException(
            getter is null ? $"Column {column.Name} is not active." : $"Column {column.Name} is {column.Type}, not {typeof(T)}."
        );
}
