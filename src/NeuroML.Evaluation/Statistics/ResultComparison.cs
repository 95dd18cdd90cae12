namespace NeuroML.Evaluation;

/// <summary>Paired tests between every two results on one cohort.</summary>
/// <param name="Tests">Up to three for each pair.</param>
/// <param name="Warnings">Rows and tests that were left out, and why.</param>
public sealed record ResultComparison(IReadOnlyList<PairedTest> Tests, IReadOnlyList<string> Warnings)
{
    /// <summary>Compares folders that <c>train</c>, <c>auto</c> or <c>evaluate</c> wrote.</summary>
    /// <exception cref="InvalidInputException">
    /// There are fewer than two, or they are not results on the same recordings and labels.
    /// </exception>
    public static ResultComparison Of(params IReadOnlyList<string> folders)
    {
        StoredPredictions[] results =
            folders.Count < 2
                ? throw new InvalidInputException("Give at least two folders of results to compare.")
                : [.. folders.Select(StoredPredictions.Read)];
        List<string> warnings = [];
        PairedTest[] tests =
        [
            .. results.SelectMany((first, i) => results.Skip(i + 1).SelectMany(second => Compare(first, second, warnings))),
        ];
        return new ResultComparison(
            [.. tests.Zip(PairedTests.Adjust([.. tests.Select(test => test.P)]), (test, adjusted) => test with { AdjustedP = adjusted })],
            warnings
        );
    }

    private static IEnumerable<PairedTest> Compare(StoredPredictions first, StoredPredictions second, List<string> warnings)
    {
        string pair = $"{first.Folder} and {second.Folder}";
        string[] keys = [.. first.Rows.Keys.Where(second.Rows.ContainsKey)];
        HeldOutPrediction[][] ours = [.. keys.Select(key => first.Rows[key])];
        HeldOutPrediction[][] theirs = [.. keys.Select(key => second.Rows[key])];
        if (ours.Zip(theirs).Any(row => row.First[0].Label != row.Second[0].Label) || ours.DistinctBy(row => row[0].Label).Count() < 2)
        {
            throw new InvalidInputException(
                $"{pair} are not results on the same recordings and labels. Train both on one cohort, with one --label."
            );
        }

        if (Math.Max(first.Rows.Count, second.Rows.Count) > keys.Length)
        {
            warnings.Add($"{pair} are compared on the {Counted(keys.Length, "recording")} that both have tested.");
        }

        string[] classes = [.. ours.Select(row => row[0].Label).Distinct()];
        double[] gains = [.. ours.Zip(theirs, (a, b) => Right(a) - Right(b))];
        yield return Test(
            "mcnemar",
            "accuracy",
            gains.Average(),
            PairedTests.McNemar([.. gains.Zip(ours).GroupBy(row => row.Second[0].Subject, row => row.First).Select(own => own.Average())])
        );

        (double difference, double p) = PairedTests.DeLong(
            [.. ours.Select(row => (row[0].Subject, Array.IndexOf(classes, row[0].Label)))],
            Scores(first, ours),
            Scores(second, theirs)
        );
        yield return Test("delong", "auc", difference, p);

        (HeldOutPrediction First, HeldOutPrediction Second)[] both = [.. ours.Zip(theirs).SelectMany(row => row.First.Zip(row.Second))];
        int folds = both.DistinctBy(row => row.First.Fold).Count();
        if (folds < 2 || both.Any(row => row.First.Fold != row.Second.Fold))
        {
            warnings.Add($"{pair} do not have the same folds, so there is no t-test. Train both with the same --seed and --folds.");
            yield break;
        }

        double[] byFold =
        [
            .. both.GroupBy(row => (row.First.Repeat, row.First.Fold))
                .Select(fold =>
                    fold.GroupBy(row => row.First.Label).Average(own => own.Average(row => Right([row.First]) - Right([row.Second])))
                ),
        ];
        yield return Test("corrected-t", "balanced_accuracy", byFold.Average(), PairedTests.CorrectedT(byFold, 1.0 / (folds - 1)));

        PairedTest Test(string name, string score, double gap, double chance) =>
            new(first.Folder, second.Folder, name, score, gap, chance, chance);

        float[][][] Scores(StoredPredictions result, HeldOutPrediction[][] rows) =>
            [
                .. rows[0]
                    .Select(
                        (_, repeat) =>
                            rows.Select(row =>
                                    Array.ConvertAll(classes, name =>
                                        row[repeat].Probabilities is { Count: > 0 } known
                                            ? known.ElementAtOrDefault(Array.IndexOf(result.Classes, name))
                                            : 1f / result.Classes.Length
                                    )
                                )
                                .ToArray()
                    ),
            ];
    }

    private static double Right(HeldOutPrediction[] repeats) => repeats.Average(row => row.Predicted == row.Label ? 1 : 0);
}
