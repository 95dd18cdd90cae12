namespace NeuroML;

/// <summary>The classes of a label column, in the order of a model's scores.</summary>
/// <param name="Names">Each class as text.</param>
/// <param name="ValueType">The type that the labels had before they became keys; null for keys that stand for nothing.</param>
internal sealed record ClassLabels(IReadOnlyList<string> Names, PrimitiveDataViewType? ValueType)
{
    // Saved models store an index into this list, so it may only grow.
    private static readonly PrimitiveDataViewType?[] ValueTypes =
    [
        null,
        TextDataViewType.Instance,
        BooleanDataViewType.Instance,
        NumberDataViewType.Single,
        NumberDataViewType.Double,
        NumberDataViewType.SByte,
        NumberDataViewType.Byte,
        NumberDataViewType.Int16,
        NumberDataViewType.UInt16,
        NumberDataViewType.Int32,
        NumberDataViewType.UInt32,
        NumberDataViewType.Int64,
        NumberDataViewType.UInt64,
    ];

    /// <summary>Checks a label column, and gives classes of its kind, for predicting a schema.</summary>
    public static ClassLabels Require(SchemaShape input, Stage stage, string name)
    {
        SchemaShape.Column label = input.Require(
            stage,
            name,
            "keys, text, numbers or flags",
            column => column.Kind == SchemaShape.Column.VectorKind.Scalar && ValueTypes.Contains(ItemOf(column)),
            "Name the column that holds the classes."
        );
        return new ClassLabels(["?"], ItemOf(label) as PrimitiveDataViewType);

        static DataViewType? ItemOf(SchemaShape.Column column) =>
            column.IsKey ? column.Annotations.Find(ColumnNames.KeyValues)?.ItemType : column.ItemType;
    }

    public static ClassLabels OfKeys(DataViewSchema.Column column) =>
        new(
            ScalarText.KeyValues(column)
                ?? [.. Enumerable.Range(0, checked((int)((KeyDataViewType)column.Type).Count)).Select(key => Say($"{key}"))],
            ScalarText.KeyValueType(column)
        );

    /// <summary>A key column's own classes; else the values seen, sorted.</summary>
    public static ClassLabels Of(DataViewSchema.Column column, IEnumerable<string> seen) =>
        column.Type is KeyDataViewType
            ? OfKeys(column)
            : new ClassLabels([.. seen.Distinct().Order(StringComparer.Ordinal)], (PrimitiveDataViewType)column.Type);

    public static ClassLabels Read(BinaryReader reader) => new(reader.ReadStrings(), ValueTypes[reader.ReadByte()]);

    public void Write(BinaryWriter writer)
    {
        writer.WriteStrings(Names);
        writer.Write((byte)Array.IndexOf(ValueTypes, ValueType));
    }

    public Column KeyColumn(string name) =>
        new Column(name, new KeyDataViewType(typeof(uint), Names.Count)) is var column && ValueType is null
            ? column
            : ScalarText.WithKeyValues(column, Names, ValueType);
}
