namespace NeuroML;

/// <summary>Stores a row's epochs in two columns: four numbers for each kept epoch, and the count of rejected ones.</summary>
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
        return () => [.. read().Chunk(Slots.Length).Select(FromSlots)];
    }

    /// <summary>Returns one epoch for each continuous segment, which is what stages see before any epochs are cut.</summary>
    public static Epoch[] Whole(Recording recording) =>
        [
            .. recording
                .Segments.Where(segment => segment.Length > 0)
                .Select((segment, i) => new Epoch(i, segment.Start, segment.Length, segment.OnsetSeconds)),
        ];

    private static Epoch FromSlots(double[] slots) =>
        new(Number: (int)slots[0], Start: (int)slots[1], Length: (int)slots[2], OnsetSeconds: slots[3]);
}
