using Parquet;
using Parquet.Schema;

namespace NeuroML;

/// <summary>The features of every epoch of a cohort.</summary>
public sealed class FeatureTable
{
    private static readonly string[] Leading = ["file", "subject", "epoch", "start_seconds"];

    private readonly string[] _learning;

    private FeatureTable(string[] names, string[] learning, RecordingFeatures[] recordings) => (Names, _learning, Recordings) = (names, learning, recordings);

    /// <summary>The features' names, as <c>Channel.feature[.detail]</c>.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>One for each of the cohort's entries, in order.</summary>
    public IReadOnlyList<RecordingFeatures> Recordings { get; }

    /// <summary>The reasons why some recordings have no features, each after the files that it applies to.</summary>
    public IEnumerable<string> Refusals => CohortDifferences.Gather(Recordings.Where(row => row.Status != RowNotes.Ok)
        .Select(row => (row.Entry.File, (IEnumerable<string>)[row.Status])));

    /// <summary>The stages' warnings, with repeats gathered.</summary>
    public IEnumerable<string> Warnings => RowNotes.Gather(Recordings.Select(row => (row.Entry.File, row.Warnings.AsEnumerable())));

    /// <summary>What the stages did as a matter of course, with repeats gathered.</summary>
    public IEnumerable<string> Notices => RowNotes.Gather(Recordings.Select(row => (row.Entry.File, row.Notices.AsEnumerable())));

    /// <summary>Why this table must not be split into training and test rows, if a stage has learned from all of it; else null.</summary>
    public string? Leak => _learning is [] ? null
        : $"{Listed(_learning)} learned from every recording here, so a test on part of this table would be flattered. `train` fits each fold anew.";

    /// <summary>Runs a pipeline's signal and feature stages over a cohort.</summary>
    public static FeatureTable Compute(MLContext ml, Cohort cohort, Pipeline pipeline, IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        Workspace.Of(ml).Compute.CancelledBy(cancellation).Run(() =>
        {
            IDataView source = CohortView.Of(cohort);
            return Of(cohort, pipeline.For(cohort).CreateFeatureEstimator(ml).Fit(source), progress);
        });

    /// <summary>The features that some fitted stages give.</summary>
    internal static FeatureTable Of(Cohort cohort, ITransformer stages, IProgress<double>? progress)
    {
        IDataView data = stages.Transform(CohortView.Of(cohort));
        string[] names = FeatureColumn.RequiredSlots(data.Schema), learning = [.. StageTransformer.Within(stages).Where(part => part.Stage.Learns).Select(part => $"`{part.Stage.Id}`")];
        string[] columns = [ColumnNames.EpochFeatures, ColumnNames.Epochs, ColumnNames.RejectedEpochs, .. RowNotes.Inputs(data.Schema)];
        int done = 0;
        return new FeatureTable(names, learning, data.Collect<RecordingFeatures>(columns, row =>
        {
            (Func<RowNotes> notes, Func<Epoch[]> epochs, Func<DataViewRowId> id) = (RowNotes.Reader(row), EpochColumns.Reader(row), row.IdReader());
            (Func<int> rejected, Func<float[]> values) = (row.Reader<int>(ColumnNames.RejectedEpochs), row.ArrayReader<float>(ColumnNames.EpochFeatures));
            return () =>
            {
                RecordingFeatures result = new(
                    cohort.Entries[(int)id().Low], notes().Status, notes().IsOk ? epochs() : [], rejected(), notes().Warnings, notes().Notices, values(),
                    QualityRecord.Parse(notes().Quality));
                progress?.Report((double)Interlocked.Increment(ref done) / cohort.Entries.Count);
                return result;
            };
        }));
    }

    /// <summary>Writes one row for each epoch: <c>file,subject,epoch,start_seconds</c>, then the features. The file appears whole or not at all.</summary>
    /// <param name="path">It ends in <c>.csv</c> or <c>.parquet</c>.</param>
    /// <param name="cancellation">Cancelling leaves an earlier file as it was.</param>
    public void Save(string path, CancellationToken cancellation = default)
    {
        bool parquet = IsParquet(path);
        (RecordingFeatures Row, int Index)[] epochs = Epochs();
        StagedFiles.WriteOne(path, parquet
            ? stream => Task.Run(() => WriteParquet(stream, epochs, cancellation), cancellation).GetAwaiter().GetResult()
            : stream => WriteCsv(stream, epochs, cancellation));
    }

    /// <summary>Fails now, rather than after the work, if a cohort's features could not or should not be saved there.</summary>
    internal static void CheckDestination(string path, Cohort cohort)
    {
        IsParquet(path);
        cohort.RequireNotInput(path);
        StagedFiles.CheckWritable(path);
    }

    internal (RecordingFeatures Row, int Index)[] Epochs() => [.. Recordings.SelectMany(row => Enumerable.Range(0, row.Epochs.Count).Select(index => (row, index)))];

    private static bool IsParquet(string path) => Path.GetExtension(path).ToUpperInvariant() switch
    {
        ".PARQUET" => true,
        ".CSV" => false,
        _ => throw new InvalidInputException($"{path}: a feature table's name must end in .csv or .parquet."),
    };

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
