namespace NeuroML.Reports;

/// <summary>The report's account of who took part, who was got wrong, and how good their recordings were.</summary>
internal static class PeopleSections
{
    private const int MostMistakes = 25;
    private const int MostRecordings = 10;

    /// <summary>As STARD's flow diagram: from all that was listed to each answer, by true class.</summary>
    public static Html Flow(CohortResult result)
    {
        IReadOnlyList<CohortEntry> entries = result.Cohort.Entries;
        CohortEntry[] labelled = [.. entries.Where(entry => entry.Label is not null)];
        HeldOutPrediction[] tested = [.. result.Scores.Predictions.Where(row => row.Repeat == 0)];
        HeldOutPrediction[] answered = Array.FindAll(tested, row => row.Predicted is not null);
        int skipped = result.Cohort.Skipped.Count;
        int unscored = tested.Count(row => row.Probabilities.Count == 0);
        Html[] steps =
        [
            Box($"Listed: {Counted(entries.Count + skipped, "recording")}"),
            Arrow(Say($"Left out: {skipped} unreadable, {entries.Count - labelled.Length} without a label")),
            Box($"With a label: {Count(labelled.Select(entry => entry.Subject))}"),
            .. tested.Length == labelled.Length
                ? Array.Empty<Html>()
                :
                [
                    Arrow(Say($"For training only: {labelled.Length - tested.Length}")),
                    Box($"Tested: {Count(tested.Select(row => row.Subject))}"),
                ],
            Arrow(Say($"No answer: {unscored} for their signal, {tested.Length - answered.Length - unscored} for low confidence")),
            Box($"Answered: {Count(answered.Select(row => row.Subject))}"),
            Markup($"<div class=\"step\">↓</div><div class=\"ends\">{result.Scores.Classes.Select(End)}</div>"),
        ];
        return Section(
            "Flow of participants",
            Markup($"<div class=\"flow\">{steps}</div>"),
            result.Scores.Repeats > 1 ? Note("The answers are those of the first repeat.") : None
        );

        Html End(string answer)
        {
            HeldOutPrediction[] own = Array.FindAll(answered, row => row.Predicted == answer);
            IEnumerable<Html> truths = result.Scores.Classes.Select(label =>
                Markup($"<br>{own.Count(row => row.Label == label)} truly {label}")
            );
            return Markup($"<div class=\"box\"><b>Answered {answer}: {own.Length}</b>{truths}</div>");
        }

        static string Count(IEnumerable<string> subjects) =>
            $"{Counted(subjects.Count(), "recording")} of {Counted(subjects.Distinct().Count(), "subject")}";

        static Html Box(string text) => Markup($"<div class=\"box step\">{text}</div>");

        static Html Arrow(string text) => Markup($"<div class=\"step\">↓</div><div>→</div><div class=\"box aside\">{text}</div>");
    }

    public static Html Mistakes(CohortResult result)
    {
        HeldOutScores scores = result.Scores;
        double? Own(HeldOutPrediction row) =>
            row.Probabilities.Count == 0 ? null : row.Probabilities[scores.Classes.ToList().IndexOf(row.Label)];
        IGrouping<(string Subject, string Label), HeldOutPrediction>[] wrong =
        [
            .. scores
                .Predictions.GroupBy(row => (row.Subject, row.Label))
                .Where(own => 2 * own.Count(row => row.Predicted != row.Label) > own.Count())
                .OrderBy(own => own.Average(Own) ?? 1),
        ];
        return Section(
            "Subjects that it got wrong",
            wrong.Length == 0
                ? [Markup($"<p>None was wrong more often than right.</p>")]
                :
                [
                    Grid(
                        ["Subject", "True class", "Usual answer", "Wrong", "Probability of the true class"],
                        wrong
                            .Take(MostMistakes)
                            .Select(own =>
                                new object[]
                                {
                                    own.Key.Subject,
                                    own.Key.Label,
                                    own.Where(row => row.Predicted != row.Label)
                                        .CountBy(row => row.Predicted ?? "no answer")
                                        .MaxBy(answer => answer.Value)
                                        .Key,
                                    Say($"{own.Count(row => row.Predicted != row.Label)} of {own.Count()}"),
                                    Say($"{own.Average(Own):0.00}"),
                                }
                            )
                    ),
                    Note(
                        (wrong.Length > MostMistakes ? Say($"The {MostMistakes} surest of {wrong.Length} that were") : "Those that were")
                            + " wrong more often than right; predictions.csv has every answer. "
                            + "A sure mistake is worth a look at its label, but removing it would flatter the score."
                    ),
                ]
        );
    }

    public static Html Quality(FeatureTable features)
    {
        RecordingFeatures[] all = [.. features.Recordings.Where(row => row.Entry.Label is not null)];
        RecordingFeatures[] poor =
        [
            .. all.Where(row =>
                    row.Status != RowNotes.Ok || row.Warnings.Count + row.Quality.RepairedChannels.Count > 0 || Lost([row]) > 0.25
                )
                .OrderByDescending(row => Lost([row])),
        ];
        return Section(
            "Signal quality",
            Grid(
                ["Class", "Recordings", "Not usable", "Epochs kept", "Epochs rejected", "Channels repaired", "Components removed"],
                all.GroupBy(row => row.Entry.Label)
                    .OrderBy(own => own.Key, StringComparer.Ordinal)
                    .Select(own =>
                        new object?[]
                        {
                            own.Key,
                            own.Count(),
                            own.Count(row => row.Status != RowNotes.Ok),
                            own.Sum(row => row.Epochs.Count),
                            Say($"{own.Sum(row => row.RejectedEpochs)} ({Lost(own):0%})"),
                            own.Sum(row => row.Quality.RepairedChannels.Count),
                            own.Sum(row => row.Quality.RemovedComponents.Count),
                        }
                    )
            ),
            poor.Length == 0
                ? None
                : Grid(
                    [poor.Length > MostRecordings ? Say($"The poorest {MostRecordings} of {poor.Length} to look at") : "To look at", "Why"],
                    poor.Take(MostRecordings)
                        .Select(row =>
                            new object[]
                            {
                                row.Entry.File,
                                string.Join(' ', row.Warnings.Prepend(row.Status == RowNotes.Ok ? $"{row.Quality}." : row.Status)),
                            }
                        )
                ),
            Markup($"{features.Notices.Select(Note)}"),
            Note("Only what the pipeline's stages look for is counted. recordings.csv has every recording.")
        );

        static double Lost(IEnumerable<RecordingFeatures> rows) =>
            rows.Sum(row => row.RejectedEpochs) / Math.Max(1.0, rows.Sum(row => row.Epochs.Count + row.RejectedEpochs));
    }
}
