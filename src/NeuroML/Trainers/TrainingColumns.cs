namespace NeuroML;

/// <summary>
/// The columns that a wrapped trainer sees: <c>Features</c>, <c>Subject</c>, <c>Partner</c>, any <c>Weight</c>, and <c>Label</c> as a key
/// or a number. A label column of another name appears under both names.
/// </summary>
internal sealed record TrainingColumns(IReadOnlyList<string> Slots, SignalLayout? Layout, Target Target, Column? Weight)
{
    private static readonly string[] FixedNames = [ColumnNames.Features, ColumnNames.Subject, ColumnNames.Partner, ColumnNames.Weight];

    private IEnumerable<string> LabelNames => new[] { ColumnNames.Label, Target.ColumnName }.Except(FixedNames);

    public DataViewSchema CreateSchema()
    {
        Column features = FeatureColumn.Flat(Slots);
        List<Column> columns =
        [
            Layout?.Annotate(features) ?? features,
            new(ColumnNames.Subject, TextDataViewType.Instance),
            Partners.Column,
        ];
        columns.AddRange(LabelNames.Select(Target.LabelColumn));
        if (Weight is not null)
        {
            columns.Add(Weight);
        }

        return Column.SchemaOf(columns);
    }

    public List<Delegate> GettersOf(Func<Values> row)
    {
        List<Delegate> getters =
        [
            Getters.Vector(() => row().Features),
            Getters.Text(() => row().Subject),
            Getters.Text(() => row().Partner),
        ];
        getters.AddRange(LabelNames.Select(_ => Target.LabelGetter(() => row().EncodedLabel)));
        if (Weight is not null)
        {
            getters.Add(Getters.Value(() => row().Weight));
        }

        return getters;
    }

    /// <summary>The values of one row. Its label is encoded as by <see cref="Target.CreateEncoder"/>.</summary>
    public readonly record struct Values(ReadOnlyMemory<float> Features, string Subject, string? Partner, float EncodedLabel, float Weight);
}
