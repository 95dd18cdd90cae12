using Microsoft.Data.Analysis;

namespace NeuroML;

/// <summary>Makes cohorts of data that is already in ML.NET, for training runs, searches, the audit and reports.</summary>
public static class DataViewCohortExtensions
{
    /// <summary>Reads all rows of a data view or a <c>DataFrame</c> into a cohort in memory.</summary>
    /// <param name="data">
    /// Recordings with the columns of <see cref="EegInput"/>, or rows with a <c>Features</c> vector. Their other columns of single values
    /// become metadata. Any other view is taken as a cohort's table would be from a file.
    /// </param>
    /// <param name="options">The columns to learn from, and the rows to keep.</param>
    /// <exception cref="InvalidInputException">The cohort has a problem. The message gives the first.</exception>
    public static Cohort ToEegCohort(this IDataView data, CohortOptions? options = null)
    {
        options ??= new CohortOptions();
        options = options with { WeightColumn = options.WeightColumn ?? ExampleWeights.CohortColumnIn(data.Schema)?.Name };
        if (data.Schema.GetColumnOrNull(ColumnNames.Features) is { Type: VectorDataViewType } features)
        {
            return Cohort.OfFeatures(FeatureNamesOf(features), ReadFeatures(data), options);
        }

        if (data.Schema.GetColumnOrNull(ColumnNames.Samples) is { Type: VectorDataViewType })
        {
            return Cohort.OfRecordings(ReadRecordings(data), options);
        }

        return Cohort.OfCells(data is DataFrame frame ? ReadCells(frame) : ReadCells(data), options);
    }

    private static string[] FeatureNamesOf(DataViewSchema.Column features)
    {
        if (features.Type is not VectorDataViewType { IsKnownSize: true } vector || vector.ItemType != NumberDataViewType.Single)
        {
            throw new InvalidInputException(
                $"Column `{features.Name}` must hold Single vectors of one size, and is {features.Type}. "
                    + "Declare it as a float[] with [VectorType(size)]."
            );
        }

        string[] slots = features.Has(ColumnNames.SlotNames) ? features.TextsAnnotation(ColumnNames.SlotNames) : [];
        return MemoryListing.AreUsableNames(slots)
            ? slots
            : [.. Enumerable.Range(1, vector.Size).Select(number => Say($"feature{number}"))];
    }

    private static FeatureRow[] ReadFeatures(IDataView data)
    {
        RowDescriptions descriptions = new(data.Schema);
        return data.Collect<FeatureRow>(
            [ColumnNames.Features, .. descriptions.Inputs],
            row =>
            {
                Func<float[]> features = row.ArrayReader<float>(ColumnNames.Features);
                Func<RowDescriptions.Description> describe = descriptions.Reader(row);
                return () =>
                {
                    RowDescriptions.Description about = describe();
                    return new FeatureRow(features(), about.Subject) { Name = about.Name, Metadata = about.Metadata };
                };
            }
        );
    }

    private static RecordingRow[] ReadRecordings(IDataView data)
    {
        new ConformStage().OutputShape(MLNetBridge.ShapeOf(data.Schema));
        RowDescriptions descriptions = new(data.Schema);
        var rows = data.Collect<(RawRecording Raw, RowDescriptions.Description About)>(
            [.. SamplesSource.Inputs(data.Schema), .. descriptions.Inputs],
            row =>
            {
                Func<RawRecording> raw = RawRecording.Reader(row);
                Func<RowDescriptions.Description> describe = descriptions.Reader(row);
                return () => (raw(), describe());
            }
        );
        return
        [
            .. rows.Select(
                (row, index) =>
                    new RecordingRow(ToRecording(row.Raw, index), row.About.Subject)
                    {
                        Name = row.About.Name,
                        Metadata = row.About.Metadata,
                    }
            ),
        ];
    }

    private static Recording ToRecording(RawRecording raw, int index)
    {
        try
        {
            return raw.ToRecording();
        }
        catch (NoAnswerException error)
        {
            throw new InvalidInputException(Say($"{MemoryListing.Origin}, row {index + 1}: {error.Message}"), error);
        }
    }

    // As a data view, a frame gives 0 for an empty cell of numbers, which would pass for a measurement.
    private static string[][] ReadCells(DataFrame frame)
    {
        RequireSingleValues(((IDataView)frame).Schema);
        string[] header = [.. frame.Columns.Select(column => column.Name)];
        return [header, .. frame.Rows.Select(row => row.Select(ScalarText.Serialize).ToArray())];
    }

    private static string[][] ReadCells(IDataView data)
    {
        RequireSingleValues(data.Schema);
        string[] header = [.. data.Schema.Where(column => !column.IsHidden).Select(column => column.Name)];
        string[][] rows = data.Collect<string[]>(
            header,
            row =>
            {
                Func<string>[] cells = Array.ConvertAll(header, row.TextReader);
                return () => Array.ConvertAll(cells, cell => cell());
            }
        );
        return [header, .. rows];
    }

    private static void RequireSingleValues(DataViewSchema schema)
    {
        if (schema.FirstOrDefault(column => column is { IsHidden: false, Type: not PrimitiveDataViewType }).Name is { } vector)
        {
            throw new InvalidInputException(
                $"{MemoryListing.Origin}: column `{vector}` holds several values in a row. "
                    + "Name it `Features` if those are the features, and otherwise drop it."
            );
        }
    }
}
