namespace NeuroML.Reports;

/// <summary>The report's tables and plots of scores.</summary>
internal static class ScoreSections
{
    private static readonly string[] Names =
    [
        "Accuracy",
        "Balanced accuracy",
        "Macro F1",
        "AUC (macro)",
        "Average precision (macro)",
        "Log-loss",
        "Brier score",
        "Calibration error (15 bins)",
    ];

    public static Html Headline(CohortResult result) =>
        Join(
            Grid(
                ["", "Balanced accuracy", "AUC"],
                [
                    [Markup($"<b>This model</b>"), Cell(result.Scores.BalancedAccuracy), Cell(result.Scores.Auc)],
                    .. (result as TrainingResult)?.Baselines.Select(own =>
                        new object[] { $"Baseline: {own.Key}", Cell(own.Value.BalancedAccuracy), Cell(own.Value.Auc) }
                    )
                        ?? [],
                    ["Chance", Say($"{result.Scores.Chance:0.00}"), "0.50"],
                ]
            ),
            Note(
                "By recording, with 95% intervals. Balanced accuracy is the mean share of each class that is found. "
                    + "The AUC is the chance that a member of a class is ranked above someone else."
                    + (
                        result.PermutationTest is { } test
                            ? Say(
                                $" With {test.Shuffled.Count:N0} shuffles of the labels, "
                                    + $"the permutation test gives p = {test.P:0.####}."
                            )
                            : ""
                    )
            )
        );

    public static Html Confusion(HeldOutScores scores)
    {
        string?[] answers = [.. scores.Classes, .. scores.Predictions.Any(row => row.Predicted is null) ? [null] : Array.Empty<string?>()];
        return Section(
            "Confusion matrix",
            Grid(
                ["True class ↓ Answer →", .. answers.Select(answer => answer ?? "no answer")],
                scores.Classes.Where(label => scores.Predictions.Any(row => row.Label == label)).Select(Line),
                "confusion"
            ),
            Note("Recordings" + (scores.Repeats > 1 ? ", as the mean of the repeats," : "") + " and their share of the true class.")
        );

        IEnumerable<object> Line(string label) =>
            answers.Select(answer => scores.Confusion(label, answer)).ToArray() is var counts
                ? counts
                    .Select(count =>
                        (object)Markup(
                            $"<div style=\"background:rgba(86,180,233,{count / counts.Sum():0.00})\">{count:0.#} <span "
                                + $"class=\"range\">{count / counts.Sum():0%}</span></div>"
                        )
                    )
                    .Prepend(label)
                : [];
    }

    public static Html Curves(HeldOutScores scores) =>
        Section(
            "Ranking and calibration",
            Palette.Legend(scores.Classes),
            Row(
                Figure(
                    "ROC: each class against the rest, with 95% bands. The diagonal is chance.",
                    Charts.Curves("1 − specificity", "Sensitivity", scores.ByRecording.Classes.Select(own => own.Roc), true)
                ),
                Figure(
                    "Precision and recall. Chance is the class's share of the cohort.",
                    Charts.Curves("Sensitivity", "Precision", scores.ByRecording.Classes.Select(own => own.PrecisionRecall), false)
                ),
                Figure(
                    "Reliability, in 15 bins. Below the diagonal the model is too sure of itself.",
                    Charts.Points("Highest probability", "Share right", scores.ByRecording.Reliability)
                )
            )
        );

    public static Html All(CohortResult result)
    {
        (string Name, Scores Scores)[] levels =
            result.Scores.BySubject == result.Scores.ByRecording
                ? [("By recording and by subject", result.Scores.ByRecording)]
                : [("By recording", result.Scores.ByRecording), ("By subject", result.Scores.BySubject)];
        return Section(
            "Scores",
            [
                Grid(
                    ["", .. levels.Select(level => level.Name)],
                    Names.Select((name, i) => levels.Select(level => (object)Cell(level.Scores.Named.ElementAt(i).Score)).Prepend(name))
                ),
                .. levels.Select(level =>
                    Grid(
                        [level.Name, "Sensitivity", "Specificity", "Precision", "AUC", "Average precision"],
                        level.Scores.Classes.Select(own =>
                            new object[]
                            {
                                own.Name,
                                Cell(own.Sensitivity),
                                Cell(own.Specificity),
                                Cell(own.Precision),
                                Cell(own.Auc),
                                Cell(own.AveragePrecision),
                            }
                        )
                    )
                ),
                Note(
                    "Lower is better for the last three overall scores, and few recordings inflate the calibration error. "
                        + "Precision holds only where each class is as common as it is here."
                ),
            ]
        );
    }

    public static Html Cell(Estimate score) =>
        double.IsNaN(score.Value)
            ? Markup($"not defined")
            : Markup($"{score.Value:0.00} <span class=\"range\">({score.Low:0.00} to {score.High:0.00})</span>");
}
