namespace NeuroML;

/// <summary>The name, type and annotations of a column that NeuroML adds.</summary>
internal sealed record Column(string Name, DataViewType Type, DataViewSchema.Annotations? Annotations = null)
{
    public static VectorDataViewType Floats { get; } = new(NumberDataViewType.Single);

    public static VectorDataViewType Texts { get; } = new(TextDataViewType.Instance);

    public static DataViewSchema SchemaOf(IEnumerable<Column> columns, DataViewSchema? after = null)
    {
        DataViewSchema.Builder builder = new();
        builder.AddColumns(after?.AsEnumerable() ?? []);
        foreach (Column column in columns)
        {
            builder.AddColumn(column.Name, column.Type, column.Annotations);
        }

        return builder.ToSchema();
    }

    /// <summary>
    /// What a schema looks like once these columns are added. Only their kinds count, not their sizes or their annotations' values.
    /// </summary>
    public static SchemaShape ShapeAfter(SchemaShape input, IReadOnlyList<Column> columns) =>
        new(input.Where(old => columns.All(column => column.Name != old.Name)).Concat(MLNetBridge.ShapeOf(SchemaOf(columns))));

    public Column With<T>(string kind, DataViewType type, ValueGetter<T> getter)
    {
        DataViewSchema.Annotations.Builder builder = new();
        if (Annotations is not null)
        {
            builder.Add(Annotations, _ => true);
        }

        builder.Add(kind, type, getter);
        return this with { Annotations = builder.ToAnnotations() };
    }

    public Column WithTexts(string kind, IReadOnlyList<string> texts) =>
        With(kind, new VectorDataViewType(TextDataViewType.Instance, texts.Count), Getters.Texts(() => texts));

    public Column WithSlotNames(IReadOnlyList<string> names) => WithTexts(ColumnNames.SlotNames, names);

    /// <summary>Tells a column that NeuroML made from a user's of the same name.</summary>
    public Column Marked(string kind) => With(kind, BooleanDataViewType.Instance, Getters.Value(() => true));
}
