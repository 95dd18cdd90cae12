namespace NeuroML.Reports;

/// <summary>The flow of participants, as in STARD's diagram: from all that was listed to each answer.</summary>
internal static class FlowSection
{
    public static Html Of(CohortResult result)
    {
        IReadOnlyList<CohortEntry> entries = result.Cohort.Entries;
        CohortEntry[] labelled = [.. entries.Where(entry => entry.Label is not null)];
        HeldOutPrediction[] tested = [.. result.TaskScores.Predictions.Where(row => row.Repeat == 0)];
        HeldOutPrediction[] answered = Array.FindAll(tested, row => row.Predicted is not null || row.Value is not null);
        int skipped = result.Cohort.Skipped.Count;
        List<Html> steps =
        [
            Box($"Listed: {Counted(entries.Count + skipped, "recording")}"),
            Arrow(Say($"Left out: {skipped} unreadable, {entries.Count - labelled.Length} without a label")),
            Box($"With a label: {Count(labelled.Select(entry => entry.Subject))}"),
        ];
        if (tested.Length < labelled.Length)
        {
            steps.Add(Arrow(Say($"For training only: {labelled.Length - tested.Length}")));
            steps.Add(Box($"Tested: {Count(tested.Select(row => row.Subject))}"));
        }

        int unscored = tested.Count(row => !row.IsScored);
        bool hasClasses = result.Task == PredictionTask.Classification;
        string withheld = hasClasses ? Say($", {tested.Length - answered.Length - unscored} for low confidence") : "";
        steps.Add(Arrow(Say($"No answer: {unscored} for their signal{withheld}")));
        steps.Add(Box($"Answered: {Count(answered.Select(row => row.Subject))}"));
        if (hasClasses)
        {
            IReadOnlyList<string> classes = result.Scores.Classes;
            steps.Add(
                Markup($"<div class=\"step\">↓</div><div class=\"ends\">{classes.Select(answer => End(answer, answered, classes))}</div>")
            );
        }

        return Section(
            "Flow of participants",
            Markup($"<div class=\"flow\">{steps}</div>"),
            result.TaskScores.Repeats > 1 ? Note("The answers are those of the first repeat.") : None
        );
    }

    private static Html End(string answer, HeldOutPrediction[] answered, IReadOnlyList<string> classes)
    {
        HeldOutPrediction[] rows = Array.FindAll(answered, row => row.Predicted == answer);
        IEnumerable<Html> truths = classes.Select(label => Markup($"<br>{rows.Count(row => row.Label == label)} truly {label}"));
        return Markup($"<div class=\"box\"><b>Answered {answer}: {rows.Length}</b>{truths}</div>");
    }

    private static string Count(IEnumerable<string> subjects) =>
        $"{Counted(subjects.Count(), "recording")} of {Counted(subjects.Distinct().Count(), "subject")}";

    private static Html Box(string text) => Markup($"<div class=\"box step\">{text}</div>");

    private static Html Arrow(string text) => Markup($"<div class=\"step\">↓</div><div>→</div><div class=\"box aside\">{text}</div>");
}
