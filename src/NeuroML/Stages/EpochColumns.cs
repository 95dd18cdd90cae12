namespace NeuroML;

/// <summary>A row's epochs, as columns: epochs × 4 numbers, and how many were rejected.</summary>
internal static class EpochColumns
{
    private static readonly string[] Slots = ["number", "first-sample", "samples", "onset-seconds"];

    public static Column[] Columns(bool isEpoched) =>
        [
            new Column(ColumnNames.Epochs, new VectorDataViewType(NumberDataViewType.Double, 0, Slots.Length))
                .WithSlotNames(Slots)
                .With(ColumnNames.IsEpoched, BooleanDataViewType.Instance, Getters.Value(() => isEpoched)),
            new(ColumnNames.RejectedEpochs, NumberDataViewType.Int32),
        ];

    public static Delegate[] GettersOf(Func<StageResult> read) =>
        [
            Getters.Vector<double>(() =>
                read().Epochs.SelectMany(epoch => new[] { epoch.Number, epoch.Start, epoch.Length, epoch.OnsetSeconds }).ToArray()
            ),
            Getters.Value(() => read().RejectedEpochs),
        ];

    public static bool IsEpoched(DataViewSchema schema) => schema[ColumnNames.Epochs].Annotation<bool>(ColumnNames.IsEpoched);

    public static Func<Epoch[]> Reader(DataViewRow row)
    {
        Func<double[]> read = row.ArrayReader<double>(ColumnNames.Epochs);
        return () => [.. read().Chunk(Slots.Length).Select(values => new Epoch((int)values[0], (int)values[1], (int)values[2], values[3]))];
    }

    /// <summary>Each continuous segment as one epoch.</summary>
    public static Epoch[] Whole(Recording recording) =>
        [
            .. recording
                .Segments.Where(segment => segment.Length > 0)
                .Select((segment, i) => new Epoch(i, segment.Start, segment.Length, segment.OnsetSeconds)),
        ];
}
