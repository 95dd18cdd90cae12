namespace NeuroML;

/// <summary>The classes of a label column, in the order of a model's scores.</summary>
/// <param name="Names">Each class as text.</param>
/// <param name="ValueType">The type that the labels had before they became keys. It is null for keys that have no values.</param>
internal sealed record ClassLabels(IReadOnlyList<string> Names, PrimitiveDataViewType? ValueType) : Target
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

    /// <summary>The classes of a binary trainer.</summary>
    public static ClassLabels Flags { get; } = new([bool.FalseString, bool.TrueString], BooleanDataViewType.Instance);

    public override PredictionTask Task => PredictionTask.Classification;

    public override int ScoreCount => Names.Count;

    public override string EvaluationColumnName => ColumnNames.LabelKey;

    /// <summary>Checks a label column, and returns classes of its kind for predicting a schema.</summary>
    public static ClassLabels Require(SchemaShape input, Stage stage, string name)
    {
        SchemaShape.Column label = input.Require(
            stage,
            name,
            "keys, text, numbers or flags",
            CanHoldClasses,
            "Name the column that holds the classes."
        );
        return new ClassLabels(["?"], ValueTypeOf(label) as PrimitiveDataViewType) { ColumnName = name };
    }

    public static bool CanHoldClasses(SchemaShape.Column column) =>
        column.Kind == SchemaShape.Column.VectorKind.Scalar && ValueTypes.Contains(ValueTypeOf(column));

    public static void RequireTwo(Stage stage, IEnumerable<string> labels)
    {
        string[] distinct = [.. labels.Distinct().Take(2)];
        if (distinct.Length < 2)
        {
            string found = distinct is [var only] ? $"every usable row is {Quoted(only)}" : "there is no usable, labelled row";
            throw new InvalidInputException($"`{stage.Id}` needs rows of at least two classes, and {found}.");
        }
    }

    public static ClassLabels OfKeys(DataViewSchema.Column column)
    {
        int count = checked((int)((KeyDataViewType)column.Type).Count);
        string[] names = ScalarText.KeyValues(column) ?? [.. Enumerable.Range(0, count).Select(key => Say($"{key}"))];
        return new ClassLabels(names, ScalarText.KeyValueType(column)) { ColumnName = column.Name };
    }

    /// <summary>Returns a key column's own classes. The classes of any other column are the values that were seen, sorted.</summary>
    public static ClassLabels Of(DataViewSchema.Column column, IEnumerable<string> seen)
    {
        if (column.Type is KeyDataViewType)
        {
            return OfKeys(column);
        }

        string[] names = [.. seen.Distinct().Order(StringComparer.Ordinal)];
        return new ClassLabels(names, (PrimitiveDataViewType)column.Type) { ColumnName = column.Name };
    }

    public static ClassLabels OfSavedKind(string[] names, int kind) => new(names, ValueTypes[kind]);

    public override bool HasSameScores(Target other) => other is ClassLabels classes && classes.Names.SequenceEqual(Names);

    public override float[] Mean(double[] sums, double totalWeight) => ScoreColumns.Normalised(sums);

    public override Func<string, float> CreateEncoder()
    {
        Dictionary<string, float> indices = [];
        foreach ((int index, string name) in Names.Index())
        {
            indices.TryAdd(name, index);
        }

        return label => indices.GetValueOrDefault(label, float.NaN);
    }

    public override Column LabelColumn(string name)
    {
        Column keys = new(name, new KeyDataViewType(typeof(uint), Names.Count));
        return ValueType is null ? keys : ScalarText.WithKeyValues(keys, Names, ValueType);
    }

    // Keys count from 1, and 0 is the missing key.
    public override Delegate LabelGetter(Func<float> encoded) =>
        Getters.Value(() =>
        {
            float index = encoded();
            return float.IsNaN(index) ? 0 : (uint)index + 1;
        });

    public override void Write(BinaryWriter writer) => Write(writer, Names, Array.IndexOf(ValueTypes, ValueType));

    private static DataViewType? ValueTypeOf(SchemaShape.Column column) =>
        column.IsKey ? column.Annotations.Find(ColumnNames.KeyValues)?.ItemType : column.ItemType;
}
