using NeuroML.Evaluation;

namespace NeuroML.Cli;

/// <summary>The output of <c>predict</c>, for people. Windows are shown as their events.</summary>
internal static class AnswerText
{
    public static void Print(Terminal terminal, RecordingAnswer[] answers)
    {
        bool several = answers.DistinctBy(answer => answer.Model).Count() > 1;
        terminal.Print(
            answers
                .Where(answer => answer.Event is null || answer.Event.Windows[0].Entry == answer.Entry)
                .GroupBy(answer => answer.Event is null ? default : (answer.Entry.File, answer.Model))
                .SelectMany(own => own)
                .Select(answer =>
                    (string[])
                        [
                            Place(answer.Event is { } run ? answer.Entry with { StopSeconds = run.StopSeconds } : answer.Entry)
                                + (answer.Entry.IsSimulated ? " (simulated)" : ""),
                            .. several ? [answer.Model] : Array.Empty<string>(),
                            (answer.Prediction.Label ?? "no answer")
                                + (
                                    answer.Event?.Windows.All(window => window.Prediction.IsLowConfidence)
                                    ?? answer.Prediction.IsLowConfidence
                                        ? " (low confidence)"
                                        : ""
                                ),
                            answer.Prediction.Label is null ? answer.Prediction.Status[RowNotes.NoAnswer.Length..]
                            : answer.Event is { } whole
                                ? Say($"{Counted(whole.Windows.Count, "window")}, with a mean probability of {whole.Probability:0.000}")
                            : string.Join(
                                ", ",
                                answer.Prediction.Probabilities.OrderByDescending(p => p.Value).Select(p => Say($"{p.Key} {p.Value:0.000}"))
                            ),
                        ]
                )
        );
        (string, IEnumerable<string>)[] warnings =
        [
            .. answers.Select(answer => (Place(answer.Entry), (IEnumerable<string>)answer.Prediction.Warnings)),
        ];
        terminal.Note(RowNotes.Gather(answers.Select(answer => (Place(answer.Entry), (IEnumerable<string>)answer.Prediction.Notices))));
        terminal.Warn(answers.Any(answer => answer.Event is not null) ? RowNotes.Gather(warnings) : CohortDifferences.Gather(warnings));
        terminal.Warn(
            answers
                .Where(answer => answer.ModelIsSimulated)
                .Select(answer => $"{answer.Model} was trained on simulated recordings.")
                .Distinct()
        );
    }

    private static string Place(CohortEntry entry) =>
        (entry.StartSeconds ?? entry.StopSeconds) is null
            ? entry.File
            : Say($"{entry.File} [{entry.StartSeconds ?? 0} s to {(entry.StopSeconds is { } stop ? Say($"{stop} s") : "the end")}]");
}
