using System.Globalization;
using System.Reflection;

namespace NeuroML;

/// <summary>Reads labels and subjects as text, which an ordinary table may hold as text, numbers, flags or keys.</summary>
internal static class ScalarText
{
    public static Func<string> Reader(DataViewRow row, DataViewSchema.Column column)
    {
        if (column.Type is not PrimitiveDataViewType)
        {
            throw new InvalidInputException($"Column `{column.Name}` must hold one value in each row, and is {column.Type}.");
        }

        Func<string> raw = Call<Func<string>>(nameof(TypedReader), column.Type.RawType, row, column.Name);
        string[]? values = KeyValues(column);
        return column.Type is KeyDataViewType ? () => ValueOfKey(ulong.Parse(raw(), CultureInfo.InvariantCulture), values) : raw;
    }

    /// <summary>Returns a value as text, which is empty if the value is missing.</summary>
    public static string Serialize<T>(T value) =>
        value is float.NaN or double.NaN ? "" : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

    /// <summary>Returns the values that a key column's keys stand for, if it has them.</summary>
    public static string[]? KeyValues(DataViewSchema.Column column) =>
        KeyValueType(column) is { } type ? Call<string[]>(nameof(TypedKeyValues), type.RawType, column) : null;

    public static PrimitiveDataViewType? KeyValueType(DataViewSchema.Column column) =>
        (column.Annotations.Schema.GetColumnOrNull(ColumnNames.KeyValues)?.Type as VectorDataViewType)?.ItemType;

    /// <summary>Does the reverse of <see cref="KeyValues"/>.</summary>
    public static Column WithKeyValues(Column column, IReadOnlyList<string> values, PrimitiveDataViewType type) =>
        type is TextDataViewType
            ? column.WithTexts(ColumnNames.KeyValues, values)
            : Call<Column>(nameof(WithTypedKeyValues), type.RawType, column, values, type);

    private static TResult Call<TResult>(string method, Type type, params object[] arguments) =>
        (TResult)
            typeof(ScalarText)
                .GetMethod(method, BindingFlags.NonPublic | BindingFlags.Static)!
                .MakeGenericMethod(type)
                .Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null)!;

    // Keys count from 1, and 0 is the missing key.
    private static string ValueOfKey(ulong key, string[]? values)
    {
        if (key == 0)
        {
            return "";
        }

        if (values is null)
        {
            return Serialize(key - 1);
        }

        return key <= (ulong)values.Length ? values[key - 1] : "";
    }

    private static Func<string> TypedReader<T>(DataViewRow row, string column)
    {
        Func<T> read = row.Reader<T>(column);
        return () => Serialize(read());
    }

    private static string[] TypedKeyValues<T>(DataViewSchema.Column column) =>
        Array.ConvertAll(Getters.Dense(column.Annotation<VBuffer<T>>(ColumnNames.KeyValues)), Serialize);

    private static Column WithTypedKeyValues<T>(Column column, IReadOnlyList<string> values, PrimitiveDataViewType type) =>
        column.With(
            ColumnNames.KeyValues,
            new VectorDataViewType(type, values.Count),
            Getters.Vector<T>(() => values.Select(value => (T)Convert.ChangeType(value, typeof(T), CultureInfo.InvariantCulture)).ToArray())
        );
}
