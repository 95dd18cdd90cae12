using Parquet;
using Parquet.Schema;

namespace NeuroML;

/// <summary>The features of every epoch of a cohort.</summary>
public sealed class FeatureTable
{
    private static readonly string[] Leading = ["file", "subject", "epoch", "start_seconds"];

    private FeatureTable(string[] names, RecordingFeatures[] recordings) => (Names, Recordings) = (names, recordings);

    /// <summary>The features' names, as <c>Channel.feature[.detail]</c>.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>One for each of the cohort's entries, in order.</summary>
    public IReadOnlyList<RecordingFeatures> Recordings { get; }

    /// <summary>The reasons for every "no answer", then the stages' warnings, with repeats gathered.</summary>
    public IEnumerable<string> Warnings => Recordings.Where(row => row.Status != RowNotes.Ok).GroupBy(row => row.Status, row => row.Entry.File)
        .Select(same => $"{Listed(same, 3)}: {same.Key}").Concat(Gather(row => row.Warnings));

    /// <summary>What the stages did as a matter of course, with repeats gathered.</summary>
    public IEnumerable<string> Notices => Gather(row => row.Notices);

    /// <summary>Runs a pipeline's signal and feature stages over a cohort.</summary>
    public static FeatureTable Compute(MLContext ml, Cohort cohort, Pipeline pipeline, IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        Workspace.Of(ml).Compute.CancelledBy(cancellation).Run(() =>
        {
            IDataView source = CohortView.Of(cohort), data = pipeline.CreateFeatureEstimator(ml).Fit(source).Transform(source);
            string[] names = FeatureColumn.RequiredSlots(data.Schema);
            string[] columns = [ColumnNames.EpochFeatures, ColumnNames.Epochs, ColumnNames.RejectedEpochs, .. RowNotes.Inputs(data.Schema)];
            int done = 0;
            return new FeatureTable(names, data.Collect<RecordingFeatures>(columns, row =>
            {
                (Func<RowNotes> notes, Func<Epoch[]> epochs, Func<DataViewRowId> id) = (RowNotes.Reader(row), EpochColumns.Reader(row), row.IdReader());
                (Func<int> rejected, Func<float[]> values) = (row.Reader<int>(ColumnNames.RejectedEpochs), row.ArrayReader<float>(ColumnNames.EpochFeatures));
                return () =>
                {
                    RecordingFeatures result = new(
                        cohort.Entries[(int)id().Low], notes().Status, notes().IsOk ? epochs() : [], rejected(), notes().Warnings, notes().Notices, values());
                    progress?.Report((double)Interlocked.Increment(ref done) / cohort.Entries.Count);
                    return result;
                };
            }));
        });

    /// <summary>Writes one row for each epoch: <c>file,subject,epoch,start_seconds</c>, then the features. The file appears whole or not at all.</summary>
    /// <param name="path">It ends in <c>.csv</c> or <c>.parquet</c>.</param>
    /// <param name="cancellation">Cancelling leaves an earlier file as it was.</param>
    public void Save(string path, CancellationToken cancellation = default)
    {
        bool parquet = IsParquet(path);
        (RecordingFeatures Row, int Index)[] epochs = [.. Recordings.SelectMany(row => Enumerable.Range(0, row.Epochs.Count).Select(index => (row, index)))];
        StagedFiles.WriteOne(path, parquet
            ? stream => Task.Run(() => WriteParquet(stream, epochs, cancellation), cancellation).GetAwaiter().GetResult()
            : stream => WriteCsv(stream, epochs, cancellation));
    }

    internal static bool IsParquet(string path) => Path.GetExtension(path).ToUpperInvariant() switch
    {
        ".PARQUET" => true,
        ".CSV" => false,
        _ => throw new InvalidInputException($"{path}: a feature table's name must end in .csv or .parquet."),
    };

    // A stage whose notes differ from one recording to the next is shown by one example.
    private IEnumerable<string> Gather(Func<RecordingFeatures, IReadOnlyList<string>> notes) => Recordings
        .SelectMany(row => notes(row).Select(note => (Note: note, row.Entry.File)))
        .GroupBy(item => item.Note.Split(':')[0])
        .SelectMany(stage => stage.GroupBy(item => item.Note, item => item.File).ToArray() is { Length: <= 3 } kinds
            ? kinds.Select(same => $"{same.Key} ({(same.Count() == 1 ? same.First() : Counted(same.Count(), "recording"))})")
            : [$"{stage.First().Note} ({stage.First().File}; the like in {Counted(stage.Count() - 1, "other")})"]);

    private void WriteCsv(Stream stream, (RecordingFeatures Row, int Index)[] epochs, CancellationToken cancellation)
    {
        using CsvWriter csv = new(stream);
        csv.Text([.. Leading, .. Names]).EndRow();
        foreach ((RecordingFeatures row, int index) in epochs)
        {
            cancellation.ThrowIfCancellationRequested();
            csv.Text(row.Entry.File, row.Entry.Subject).Number(row.Epochs[index].Number).Number(Math.Round(row.Epochs[index].OnsetSeconds, 9));
            foreach (float value in row.Values.Span.Slice(index * Names.Count, Names.Count))
            {
                csv.Number(value);
            }

            csv.EndRow();
        }
    }

    private async Task WriteParquet(Stream stream, (RecordingFeatures Row, int Index)[] epochs, CancellationToken cancellation)
    {
        const int RowsInGroup = 50_000;
        DataField[] fields =
        [
            new DataField<string>(Leading[0]), new DataField<string>(Leading[1]), new DataField<int>(Leading[2]), new DataField<double>(Leading[3]),
            .. Names.Select(name => new DataField<float>(name)),
        ];
        await using ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream, cancellationToken: cancellation);
        foreach ((RecordingFeatures Row, int Index)[] rows in epochs.Chunk(RowsInGroup))
        {
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            await group.WriteAsync(fields[0], Array.ConvertAll(rows, epoch => epoch.Row.Entry.File));
            await group.WriteAsync(fields[1], Array.ConvertAll(rows, epoch => epoch.Row.Entry.Subject));
            await Write(2, epoch => epoch.Row.Epochs[epoch.Index].Number);
            await Write(3, epoch => Math.Round(epoch.Row.Epochs[epoch.Index].OnsetSeconds, 9));
            for (int f = 0; f < Names.Count; f++)
            {
                await Write(Leading.Length + f, epoch => epoch.Row.Values.Span[(epoch.Index * Names.Count) + f]);
            }

            Task Write<T>(int field, Converter<(RecordingFeatures Row, int Index), T> value)
                where T : struct => group.WriteAsync<T>(fields[field], Array.ConvertAll(rows, value), cancellationToken: cancellation);
        }
    }
}
