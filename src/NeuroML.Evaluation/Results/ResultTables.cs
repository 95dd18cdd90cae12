namespace NeuroML.Evaluation;

/// <summary>The CSV files of a result. data-schemas/ describes their rows.</summary>
internal static class ResultTables
{
    public static void WritePredictions(Stream stream, CohortResult result)
    {
        IReadOnlyList<string> classes = result.Scores.Classes;
        bool spans = result.Cohort.Entries.Any(entry => (entry.StartSeconds ?? entry.StopSeconds) is not null);
        using CsvWriter csv = new(stream);
        csv.Text("repeat", "fold", "subject", "file", "label", "predicted").Text(classes.Select(name => $"p_{name}"));
        csv.Text(spans ? ["start", "stop"] : []).EndRow();
        foreach (HeldOutPrediction row in result.Scores.Predictions)
        {
            CohortEntry entry = result.Cohort.Entries[row.Row];
            csv.Number(row.Repeat).Number(row.Fold).Text(row.Subject, entry.File, row.Label, row.Predicted);
            for (int k = 0; k < classes.Count; k++)
            {
                csv.Optional<float>(row.Probabilities.Count == 0 ? null : row.Probabilities[k]);
            }

            (spans ? csv.Optional(entry.StartSeconds).Optional(entry.StopSeconds) : csv).EndRow();
        }
    }

    public static void Write(Stream stream, Microsoft.Data.Analysis.DataFrame table)
    {
        using CsvWriter csv = new(stream);
        csv.Text(table.Columns.Select(column => column.Name)).EndRow();
        foreach (IEnumerable<object?> row in table.Rows)
        {
            row.Aggregate(csv, (line, cell) => cell is double number ? line.Number(Math.Round(number, 6)) : line.Text(Say($"{cell}")))
                .EndRow();
        }
    }

    public static void WriteRecordings(Stream stream, FeatureTable features)
    {
        using CsvWriter csv = new(stream);
        csv.Text(
            "file",
            "subject",
            "label",
            "start",
            "stop",
            "seconds",
            "sample_rate",
            "epochs",
            "rejected_epochs",
            "status",
            "warnings",
            "notices"
        );
        csv.Text("repaired_channels", "removed_components", "rejections").EndRow();
        foreach (RecordingFeatures row in features.Recordings)
        {
            CohortEntry entry = row.Entry;
            csv.Text(entry.File, entry.Subject, entry.Label).Optional(entry.StartSeconds).Optional(entry.StopSeconds);
            csv.Optional(entry.Seconds).Optional(entry.Source?.SampleRate).Number(row.Epochs.Count).Number(row.RejectedEpochs);
            csv.Text(row.Status, string.Join(" | ", entry.FileWarnings.Concat(row.Warnings)), string.Join(" | ", row.Notices));
            csv.Text(
                    string.Join(" | ", row.Quality.RepairedChannels.Select(channel => $"{channel.Channel} {channel.Reason}")),
                    string.Join(" | ", row.Quality.RemovedComponents.Select(component => component.Label)),
                    string.Join(" | ", row.Quality.RejectedEpochs.Select(epoch => Say($"{epoch.Epoch} {epoch.Reason}")))
                )
                .EndRow();
        }
    }
}
