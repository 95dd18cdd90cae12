namespace NeuroML.Evaluation;

/// <summary>Paired tests between every two results on one cohort.</summary>
/// <param name="Tests">Up to three for each pair.</param>
/// <param name="Warnings">Rows and tests that were left out, and why.</param>
public sealed record ResultComparison(IReadOnlyList<PairedTest> Tests, IReadOnlyList<string> Warnings)
{
    private const double Significance = 0.05;
    private const int FewSubjects = 10;

    /// <summary>Compares folders that <c>train</c>, <c>auto</c> or <c>evaluate</c> wrote.</summary>
    /// <exception cref="InvalidInputException">
    /// There are fewer than two, or they are not results on the same recordings and labels.
    /// </exception>
    public static ResultComparison Of(params IReadOnlyList<string> folders)
    {
        if (folders.Count < 2)
        {
            throw new InvalidInputException("Give at least two folders of results to compare.");
        }

        return OfPredictions([.. folders.Select(StoredPredictions.Read)]);
    }

    internal static ResultComparison OfPredictions(StoredPredictions[] results)
    {
        List<string> warnings = [];
        PairedTest[] tests =
        [
            .. results.SelectMany((first, i) => results.Skip(i + 1).SelectMany(second => Compare(first, second, warnings))),
        ];
        double[] adjusted = PairedTests.Adjust([.. tests.Select(test => test.P)]);
        double[] deciding = PairedTests.Adjust([.. tests.Select(test => test.PWithTraining)]);
        for (int i = 0; i < tests.Length; i++)
        {
            // A regression's scores are errors, of which less is better.
            string ahead = (tests[i].Difference > 0) != results[0].IsRegression ? tests[i].First : tests[i].Second;
            tests[i] = tests[i] with { AdjustedP = adjusted[i], Better = deciding[i] < Significance ? ahead : null };
        }

        return new ResultComparison(tests, warnings);
    }

    private static IEnumerable<PairedTest> Compare(StoredPredictions first, StoredPredictions second, List<string> warnings)
    {
        string pair = $"{first.Folder} and {second.Folder}";
        string[] keys = [.. first.Rows.Keys.Where(second.Rows.ContainsKey)];
        HeldOutPrediction[][] ours = [.. keys.Select(key => first.Rows[key])];
        HeldOutPrediction[][] theirs = [.. keys.Select(key => second.Rows[key])];
        bool haveSameLabels =
            first.IsRegression == second.IsRegression && ours.Zip(theirs).All(row => row.First[0].Label == row.Second[0].Label);
        if (!haveSameLabels || ours.DistinctBy(row => row[0].Label).Count() < 2)
        {
            throw new InvalidInputException(
                $"{pair} are not results on the same recordings and labels. "
                    + $"Train both on one cohort, with one {Parameter("CohortOptions.LabelColumn")}."
            );
        }

        if (Math.Max(first.Rows.Count, second.Rows.Count) > keys.Length)
        {
            warnings.Add($"{pair} are compared on the {Counted(keys.Length, "recording")} that both have tested.");
        }

        double widening = Math.Max(Widening(ours, first.IsRegression), Widening(theirs, first.IsRegression));
        return first.IsRegression
            ? RegressionComparison.Tests(first.Folder, second.Folder, [.. ours.Zip(theirs)], widening)
            : CompareClassifiers(first, second, ours, theirs, widening, warnings);
    }

    private static IEnumerable<PairedTest> CompareClassifiers(
        StoredPredictions first,
        StoredPredictions second,
        HeldOutPrediction[][] ours,
        HeldOutPrediction[][] theirs,
        double widening,
        List<string> warnings
    )
    {
        string[] classes = [.. ours.Select(row => row[0].Label).Distinct()];
        double[] gains = [.. ours.Zip(theirs, (a, b) => Right(a) - Right(b))];
        double[] subjectGains =
        [
            .. gains.Zip(ours).GroupBy(row => row.Second[0].Subject, row => row.First).Select(subject => subject.Average()),
        ];
        (HeldOutPrediction First, HeldOutPrediction Second)[] both = [.. ours.Zip(theirs).SelectMany(row => row.First.Zip(row.Second))];
        int folds = both.DistinctBy(row => row.First.Fold).Count();
        bool shareFolds = folds > 1 && both.All(row => row.First.Fold == row.Second.Fold);

        // The test counts each subject once, and so cannot support a difference that a few subjects with many rows have turned around.
        double mcNemar = gains.Sum() * subjectGains.Sum() < 0 ? 1 : PairedTests.McNemar(subjectGains);
        double mcNemarWithTraining = PairedTests.Widened(mcNemar, widening);
        int smallestClass = ours.DistinctBy(row => (row[0].Subject, row[0].Label)).CountBy(row => row[0].Label).Min(size => size.Value);
        if (shareFolds && smallestClass < FewSubjects)
        {
            // A model that has seen only a few members of a class changes from fold to fold by more than any fixed factor allows for.
            double[] accuracies = [.. ByFold(both).Select(fold => fold.Average(row => row.Gain))];
            mcNemarWithTraining = Math.Max(mcNemarWithTraining, PairedTests.CorrectedT(accuracies, 1.0 / (folds - 1)));
        }

        yield return Test("mcnemar", "accuracy", gains.Average(), mcNemar, mcNemarWithTraining);

        (double difference, double deLong, double deLongWithTraining) = PairedTests.DeLong(
            [.. ours.Select(row => (row[0].Subject, Array.IndexOf(classes, row[0].Label)))],
            Probabilities(first, ours, classes),
            Probabilities(second, theirs, classes),
            widening
        );
        yield return Test("delong", "auc", difference, deLong, deLongWithTraining);

        if (!shareFolds)
        {
            warnings.Add(
                $"{first.Folder} and {second.Folder} do not have the same folds, so there is no t-test. "
                    + $"Train both with the same {Parameter("seed")} and {Parameter("CrossValidationOptions.Folds")}."
            );
            yield break;
        }

        // Folds that happen to agree have no variance, and are no proof. So the subjects must show the difference too.
        double[] byFold = BalancedAccuracies(ByFold(both), classes.Length);
        double correctedT = Math.Max(
            PairedTests.CorrectedT(byFold, 1.0 / (folds - 1)),
            PairedTests.BalancedAccuracy([.. ours.Zip(gains, (row, gain) => (row[0].Subject, row[0].Label, gain))])
        );
        yield return Test("corrected-t", "balanced_accuracy", byFold.Average(), correctedT, correctedT);

        PairedTest Test(string name, string score, double gap, double p, double pWithTraining) =>
            new(first.Folder, second.Folder, name, score, gap, p, p) { PWithTraining = pWithTraining };
    }

    /// <summary>Returns a result's probabilities as repeats × rows × classes. A row that was not scored has equal odds.</summary>
    private static float[][][] Probabilities(StoredPredictions result, HeldOutPrediction[][] rows, string[] classes)
    {
        float Probability(HeldOutPrediction row, string name) =>
            row.IsScored ? row.Probabilities.ElementAtOrDefault(Array.IndexOf(result.Classes, name)) : 1f / result.Classes.Length;
        float[][] OfRepeat(int repeat) => Array.ConvertAll(rows, row => Array.ConvertAll(classes, name => Probability(row[repeat], name)));
        return [.. Enumerable.Range(0, rows[0].Length).Select(OfRepeat)];
    }

    /// <summary>For each fold of each repeat, each row's class and whether the first model did better on it (1) or worse (−1).</summary>
    private static (string Label, double Gain)[][] ByFold((HeldOutPrediction First, HeldOutPrediction Second)[] rows) =>
        [
            .. rows.GroupBy(row => (row.First.Repeat, row.First.Fold), row => (row.First.Label, Right([row.First]) - Right([row.Second])))
                .Select(fold => fold.ToArray()),
        ];

    /// <summary>The difference in balanced accuracy in each fold.</summary>
    private static double[] BalancedAccuracies((string Label, double Gain)[][] folds, int classes)
    {
        if (folds.All(fold => fold.DistinctBy(row => row.Label).Count() == classes))
        {
            return Array.ConvertAll(folds, fold => fold.GroupBy(row => row.Label).Average(members => members.Average(row => row.Gain)));
        }

        // A fold that lacks a class has no balanced accuracy. Each fold then gives its part of the whole cohort's.
        Dictionary<string, int> sizes = folds.SelectMany(fold => fold).CountBy(row => row.Label).ToDictionary();
        return Array.ConvertAll(folds, fold => fold.Sum(row => row.Gain / sizes[row.Label]) * folds.Length / classes);
    }

    private static double Widening(HeldOutPrediction[][] rows, bool isLoss)
    {
        int folds = rows.DistinctBy(row => row[0].Fold).Count();
        return folds < 2 ? 1 : TrainingVariance.Widening(Math.Sqrt(1 + (folds / (folds - 1.0))), isLoss: isLoss);
    }

    private static double Right(HeldOutPrediction[] repeats) => repeats.Average(row => row.Predicted == row.Label ? 1 : 0);
}
