using Microsoft.Data.Analysis;

namespace NeuroML.Evaluation;

/// <summary>The CSV files of a result. data-schemas/ describes their rows.</summary>
internal static class ResultTables
{
    /// <summary>The first line of recordings.csv.</summary>
    public const string RecordingsHeader =
        "file,subject,label,start,stop,seconds,sample_rate,epochs,rejected_epochs,status,warnings,notices,"
        + "repaired_channels,removed_components,rejections";

    private const int Decimals = 6;

    /// <summary>Writes predictions.csv.</summary>
    /// <param name="stream">It is left open.</param>
    /// <param name="result">Its held-out predictions are the rows.</param>
    /// <param name="taskColumns">The headings of the columns that follow <c>label</c> and <c>predicted</c>.</param>
    /// <param name="writeAnswer">Writes a row's label, its prediction and those further cells.</param>
    public static void WritePredictions(
        Stream stream,
        CohortResult result,
        IEnumerable<string> taskColumns,
        Action<CsvWriter, HeldOutPrediction> writeAnswer
    )
    {
        bool hasSpans = result.Cohort.Entries.Any(entry => (entry.StartSeconds ?? entry.StopSeconds) is not null);
        using CsvWriter csv = new(stream);
        csv.Text("repeat", "fold", "subject", "file", "label", "predicted").Text(taskColumns);
        csv.Text(hasSpans ? ["start", "stop"] : []).EndRow();
        foreach (HeldOutPrediction row in result.TaskScores.Predictions)
        {
            CohortEntry entry = result.Cohort.Entries[row.Row];
            csv.Number(row.Repeat).Number(row.Fold).Text(row.Subject, entry.File);
            writeAnswer(csv, row);
            if (hasSpans)
            {
                csv.Optional(entry.StartSeconds).Optional(entry.StopSeconds);
            }

            csv.EndRow();
        }
    }

    /// <summary>Writes any table, such as the leaderboard.</summary>
    public static void Write(Stream stream, DataFrame table)
    {
        using CsvWriter csv = new(stream);
        csv.Text(table.Columns.Select(column => column.Name)).EndRow();
        foreach (DataFrameRow row in table.Rows)
        {
            foreach (object? cell in row)
            {
                if (cell is double number)
                {
                    csv.Number(Math.Round(number, Decimals));
                }
                else
                {
                    csv.Text(Say($"{cell}"));
                }
            }

            csv.EndRow();
        }
    }

    /// <summary>Writes recordings.csv.</summary>
    public static void WriteRecordings(Stream stream, FeatureTable features)
    {
        using CsvWriter csv = new(stream);
        csv.Text(RecordingsHeader.Split(',')).EndRow();
        foreach (RecordingFeatures row in features.Recordings)
        {
            CohortEntry entry = row.Entry;
            csv.Text(entry.File, entry.Subject, entry.Label).Optional(entry.StartSeconds).Optional(entry.StopSeconds);
            csv.Optional(entry.Seconds).Optional(entry.Source?.SampleRate).Number(row.Epochs.Count).Number(row.RejectedEpochs);
            csv.Text(row.Status, InOneCell(entry.FileWarnings.Concat(row.Warnings)), InOneCell(row.Notices));
            csv.Text(InOneCell(row.Quality.RepairedChannels.Select(channel => $"{channel.Channel} {channel.Reason}")));
            csv.Text(InOneCell(row.Quality.RemovedComponents.Select(component => component.Label)));
            csv.Text(InOneCell(row.Quality.RejectedEpochs.Select(epoch => Say($"{epoch.Epoch} {epoch.Reason}"))));
            csv.EndRow();
        }
    }

    private static string InOneCell<T>(IEnumerable<T> items) => string.Join(" | ", items);
}
