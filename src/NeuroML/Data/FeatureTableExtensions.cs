using Microsoft.Data.Analysis;

namespace NeuroML;

/// <summary>
/// A <see cref="FeatureTable"/> as one row for each epoch, for other tools. Whatever splits those rows must keep each subject whole.
/// </summary>
public static class FeatureTableExtensions
{
    /// <summary>
    /// The columns <c>file</c>, <c>subject</c>, <c>label</c>, <c>epoch</c> and <c>start_seconds</c>, and then one for each feature.
    /// </summary>
    public static DataFrame ToDataFrame(this FeatureTable table)
    {
        (RecordingFeatures Row, int Index)[] epochs = table.Epochs();
        return new DataFrame([
            new StringDataFrameColumn("file", epochs.Select(epoch => epoch.Row.Entry.File)),
            new StringDataFrameColumn("subject", epochs.Select(epoch => epoch.Row.Entry.Subject)),
            new StringDataFrameColumn("label", epochs.Select(epoch => epoch.Row.Entry.Label)),
            new Int32DataFrameColumn("epoch", epochs.Select(epoch => epoch.Row.Epochs[epoch.Index].Number)),
            new DoubleDataFrameColumn("start_seconds", epochs.Select(epoch => Math.Round(epoch.Row.Epochs[epoch.Index].OnsetSeconds, 9))),
            .. table.Names.Select(
                (name, f) =>
                    new SingleDataFrameColumn(name, epochs.Select(epoch => epoch.Row.Values.Span[(epoch.Index * table.Names.Count) + f]))
            ),
        ]);
    }

    /// <summary>
    /// The columns <c>Features</c>, <c>Label</c>, <c>Subject</c>, <c>File</c> and <c>Epoch</c>. Give ML.NET's splitters <c>SubjectKey</c>
    /// as the sampling key.
    /// </summary>
    public static IDataView ToDataView(this FeatureTable table)
    {
        (RecordingFeatures Row, int Index)[] epochs = table.Epochs();
        ClassLabels subjects = new([.. table.Recordings.Select(row => row.Entry.Subject).Distinct()], TextDataViewType.Instance);
        Dictionary<string, uint> keys = subjects.Names.Index().ToDictionary(name => name.Item, name => (uint)name.Index + 1);
        Column[] columns =
        [
            FeatureColumn.Flat(table.Names),
            .. new[] { ColumnNames.Label, ColumnNames.Subject, ColumnNames.File }.Select(name => new Column(
                name,
                TextDataViewType.Instance
            )),
            subjects.LabelColumn("SubjectKey"),
            new("Epoch", NumberDataViewType.Int32),
        ];
        return new IndexedView(Column.SchemaOf(columns), epochs.Length, row =>
        {
            CohortEntry Entry() => epochs[row.Index].Row.Entry;
            return
            [
                Getters.Vector(() => epochs[row.Index].Row.Values.Slice(epochs[row.Index].Index * table.Names.Count, table.Names.Count)),
                Getters.Text(() => Entry().Label),
                Getters.Text(() => Entry().Subject),
                Getters.Text(() => Entry().File),
                Getters.Value(() => keys[Entry().Subject]),
                Getters.Value(() => epochs[row.Index].Row.Epochs[epochs[row.Index].Index].Number),
            ];
        });
    }
}
