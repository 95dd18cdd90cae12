namespace NeuroML.Reports;

/// <summary>The subjects on whom the model did worst.</summary>
internal static class MistakesSection
{
    private const int MaxMistakes = 25;
    private const int MaxErrors = 10;
    private const string Advice = "is worth a look at its label, but removing it would flatter the score.";

    public static Html Of(HeldOutScores scores)
    {
        const string Heading = "Subjects that it got wrong";
        List<string> classes = [.. scores.Classes];
        double? TrueClassProbability(HeldOutPrediction row) => row.IsScored ? row.Probabilities[classes.IndexOf(row.Label)] : null;
        HeldOutPrediction[][] subjects =
        [
            .. BySubject(scores.Predictions)
                .Where(rows => 2 * rows.Count(IsWrong) > rows.Length)
                .OrderBy(rows => rows.Average(TrueClassProbability) ?? 1),
        ];
        if (subjects.Length == 0)
        {
            return Section(Heading, Markup($"<p>None was wrong more often than right.</p>"));
        }

        object[] Cells(HeldOutPrediction[] rows) =>
            [
                rows[0].Subject,
                rows[0].Label,
                rows.Where(IsWrong).CountBy(row => row.Predicted ?? "no answer").MaxBy(answer => answer.Value).Key,
                Say($"{rows.Count(IsWrong)} of {rows.Length}"),
                Say($"{rows.Average(TrueClassProbability):0.00}"),
            ];
        string shown = subjects.Length > MaxMistakes ? Say($"The {MaxMistakes} surest of {subjects.Length} that were") : "Those that were";
        return Section(
            Heading,
            Grid(
                ["Subject", "True class", "Usual answer", "Wrong", "Probability of the true class"],
                subjects.Take(MaxMistakes).Select(Cells)
            ),
            Note($"{shown} wrong more often than right; predictions.csv has every answer. A sure mistake {Advice}")
        );
    }

    public static Html Of(RegressionScores scores)
    {
        static double MeanError(HeldOutPrediction[] rows) => rows.Average(row => PredictedValue.Of(row).Error);
        object[] Cells(HeldOutPrediction[] rows) =>
            [rows[0].Subject, rows[0].Label, scores.Format(rows.Average(row => row.Value!.Value)), scores.Format(MeanError(rows))];
        IEnumerable<HeldOutPrediction[]> worst = BySubject(scores.Answered).OrderByDescending(rows => Math.Abs(MeanError(rows)));
        return Section(
            "The largest errors",
            Grid(["Subject", "True value", "Mean prediction", "Error"], worst.Take(MaxErrors).Select(Cells)),
            Note($"predictions.csv has every answer. A large error {Advice}")
        );
    }

    private static IEnumerable<HeldOutPrediction[]> BySubject(IEnumerable<HeldOutPrediction> rows) =>
        rows.GroupBy(row => (row.Subject, row.Label)).Select(subject => subject.ToArray());

    private static bool IsWrong(HeldOutPrediction row) => row.Predicted != row.Label;
}
