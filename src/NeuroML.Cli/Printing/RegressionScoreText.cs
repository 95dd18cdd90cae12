using NeuroML.Evaluation;

namespace NeuroML.Cli;

/// <summary>A regression's scores, as a table for the terminal.</summary>
internal static class RegressionScoreText
{
    private const int ErrorDigits = 3;

    public static void Print(Terminal terminal, CohortResult result, RegressionScores scores)
    {
        // Errors are in the units of the label, which may be of any size.
        double usualError = scores.MeanBaseline.Mae.Value;
        int decimals = usualError > 0 ? Math.Max(0, ErrorDigits - 1 - (int)Math.Floor(Math.Log10(usualError))) : ErrorDigits;
        string[] Row(string name, RegressionMetrics metrics) =>
            [name, metrics.Mae.ToString(decimals), $"{metrics.R2}", $"{metrics.Correlation}"];

        List<string[]> rows =
        [
            [scores.Design, "mean absolute error", "R²", "correlation"],
            Row("this model", scores.ByRecording),
        ];
        if (result is TrainingResult training)
        {
            rows.AddRange(training.RegressionBaselines.Select(baseline => Row($"{baseline.Key} baseline", baseline.Value.ByRecording)));
        }

        string permutations = result.PermutationTest is { } test ? Say($"permutation p = {test.P:0.####}") : "";
        rows.Add([.. Row("always the mean", scores.MeanBaseline)[..^1], permutations]);
        terminal.Print(rows);
    }
}
