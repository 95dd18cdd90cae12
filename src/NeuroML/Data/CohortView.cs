namespace NeuroML;

/// <summary>A cohort as a data view. A file is read only when its samples are asked for.</summary>
internal static class CohortView
{
    public static IDataView Of(Cohort cohort)
    {
        SignalLayout settled = new(cohort.Channels, cohort.SampleRate, cohort.Positions);
        DataViewSchema schema = Column.SchemaOf(
        [
            .. SamplesSource.Columns(settled.Annotate(new Column(ColumnNames.Samples, Column.Floats), ColumnNames.Settled)),
            .. new[] { ColumnNames.SignalKey, ColumnNames.File, ColumnNames.Subject, ColumnNames.Label }
                .Concat(cohort.MetadataColumns.Select(name => ColumnNames.All.Contains(name) ? $"Metadata.{name}" : name))
                .Select(name => new Column(name, TextDataViewType.Instance)),
        ]);
        return new IndexedView(schema, cohort.Entries.Count, row =>
        {
            CohortEntry Entry() => cohort.Entries[row.Index];
            Func<string> key = row.Once(() => RowKeys.Spell(Entry().ContentKey()));
            return
            [
                .. SamplesSource.GettersOf(row.Once(() => Entry().Read()), () => Entry().Source.SampleRate!.Value, () => [.. Entry().Source.EegNames]),
                Getters.Text(key),
                Getters.Text(() => Entry().File),
                Getters.Text(() => Entry().Subject),
                Getters.Text(() => Entry().Label),
                .. cohort.MetadataColumns.Select(name => Getters.Text(() => Entry().Metadata.GetValueOrDefault(name))),
            ];
        });
    }
}
