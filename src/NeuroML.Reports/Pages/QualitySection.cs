namespace NeuroML.Reports;

/// <summary>How good each class's recordings were, and which ones deserve a look.</summary>
internal static class QualitySection
{
    private const int MaxRecordings = 10;

    // A recording is listed if it lost more than this share of its epochs.
    private const double PoorShare = 0.25;

    public static Html Of(CohortResult result)
    {
        ILookup<string?, RecordingFeatures> classes = result
            .Features.Recordings.Zip(result.Groups.Entries, (row, grouped) => (Row: row, grouped.Label))
            .Where(row => row.Label is not null)
            .ToLookup(row => row.Label, row => row.Row);
        string first = result.Task == PredictionTask.Regression ? result.Cohort.LabelColumn! : "Class";
        return Section(
            "Signal quality",
            Grid(
                [first, "Recordings", "Not usable", "Epochs kept", "Epochs rejected", "Channels repaired", "Components removed"],
                classes.OrderBy(members => members.Key, StringComparer.Ordinal).Select(Cells)
            ),
            Poorest(result.Features.Recordings.Where(row => row.Entry.Label is not null)),
            Join(result.Features.Notices.Select(Note)),
            Note("Only what the pipeline's stages look for is counted. recordings.csv has every recording.")
        );
    }

    private static object?[] Cells(IGrouping<string?, RecordingFeatures> members) =>
        [
            members.Key,
            members.Count(),
            members.Count(row => row.Status != RowNotes.Ok),
            members.Sum(row => row.Epochs.Count),
            Say($"{members.Sum(row => row.RejectedEpochs)} ({RejectedShare(members):0%})"),
            members.Sum(row => row.Quality.RepairedChannels.Count),
            members.Sum(row => row.Quality.RemovedComponents.Count),
        ];

    private static Html Poorest(IEnumerable<RecordingFeatures> recordings)
    {
        RecordingFeatures[] poor = [.. recordings.Where(IsPoor).OrderByDescending(row => RejectedShare([row]))];
        if (poor.Length == 0)
        {
            return None;
        }

        static string Why(RecordingFeatures row) =>
            string.Join(' ', row.Warnings.Prepend(row.Status == RowNotes.Ok ? $"{row.Quality}." : row.Status));
        string heading = poor.Length > MaxRecordings ? Say($"The poorest {MaxRecordings} of {poor.Length} to look at") : "To look at";
        return Grid([heading, "Why"], poor.Take(MaxRecordings).Select(row => new object[] { row.Entry.File, Why(row) }));
    }

    private static bool IsPoor(RecordingFeatures row) =>
        row.Status != RowNotes.Ok || row.Warnings.Count > 0 || row.Quality.RepairedChannels.Count > 0 || RejectedShare([row]) > PoorShare;

    private static double RejectedShare(IEnumerable<RecordingFeatures> rows) =>
        rows.Sum(row => row.RejectedEpochs) / Math.Max(1.0, rows.Sum(row => row.Epochs.Count + row.RejectedEpochs));
}
