namespace NeuroML;

/// <summary>A cohort as a data view. A file is read only when its samples are asked for.</summary>
internal static class CohortView
{
    /// <param name="cohort">The rows.</param>
    /// <param name="subject">Gives each row another subject.</param>
    /// <param name="label">Gives each row another label.</param>
    public static IDataView Of(Cohort cohort, Func<int, string>? subject = null, Func<int, string>? label = null)
    {
        bool hasRecordings = cohort.FeatureNames.Count == 0;
        Column[] content = hasRecordings
            ? SignalColumns(cohort)
            : [new(ColumnNames.Values, Column.Floats), new(ColumnNames.Names, Column.Texts)];
        string[] texts =
        [
            ColumnNames.File,
            ColumnNames.Subject,
            ColumnNames.Label,
            .. cohort.MetadataColumns.Select(name => MetadataColumnName(name, cohort)),
        ];
        Column[] weight = cohort.WeightColumn is null ? [] : [ExampleWeights.CohortColumn];
        DataViewSchema schema = Column.SchemaOf([
            .. content,
            .. texts.Select(name => new Column(name, TextDataViewType.Instance)),
            .. weight,
        ]);
        return new IndexedView(
            schema,
            cohort.Entries.Count,
            row =>
            {
                CohortEntry Entry() => cohort.Entries[row.Index];
                return
                [
                    .. hasRecordings
                        ? SignalGetters(row, Entry)
                        : [Getters.Vector(() => Entry().Features), Getters.Texts(() => cohort.FeatureNames)],
                    Getters.Text(() => Entry().File),
                    Getters.Text(() => subject?.Invoke(row.Index) ?? Entry().Subject),
                    Getters.Text(() => label?.Invoke(row.Index) ?? Entry().Label),
                    .. cohort.MetadataColumns.Select(name => Getters.Text(() => Entry().Metadata.GetValueOrDefault(name))),
                    .. weight.Select(_ => Getters.Value(() => (float)Entry().Weight)),
                ];
            }
        );
    }

    private static string MetadataColumnName(string name, Cohort cohort)
    {
        // Body weight must stay readable beside the example weights, and stages find metadata in any case of letters.
        if (name == ColumnNames.Weight && cohort.WeightColumn is not null)
        {
            return "weight";
        }

        return ColumnNames.All.Contains(name) ? $"Metadata.{name}" : name;
    }

    private static Column[] SignalColumns(Cohort cohort) =>
        [
            .. SamplesSource.Columns(
                new SignalLayout(cohort.Channels, cohort.SampleRate, cohort.Positions).Annotate(
                    new Column(ColumnNames.Samples, Column.Floats),
                    ColumnNames.Settled
                )
            ),
            new(ColumnNames.SignalKey, TextDataViewType.Instance),
        ];

    private static Delegate[] SignalGetters(DataViewRow row, Func<CohortEntry> entry) =>
        [
            .. SamplesSource.GettersOf(
                row.Once(() => entry().ReadForFiltering()),
                () => entry().Source!.SampleRate!.Value,
                () => [.. entry().EegNames]
            ),
            Getters.Text(row.Once(() => RowKeys.Serialize(entry().ContentKey()))),
        ];
}
