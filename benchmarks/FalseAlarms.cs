using System.Diagnostics;
using NeuroML.Evaluation;

namespace NeuroML.Benchmarks;

/// <summary>How often each test rejects at 5%, where there is nothing to find and where there is.</summary>
internal static class FalseAlarms
{
    private const int Runs = 1000;
    private const int Permutations = 39;
    private const double Significance = 0.05;
    private const double MostFalseAlarms = 0.07;

    // This one is shown for comparison. It does not allow for training, and decides no verdict.
    private const string AsGiven = "delong of the models as given";

    /// <summary>The effects in the features of two models. Where they are equal, neither is better.</summary>
    private static readonly (double First, double Second)[] Effects = [(0, 0), (1, 1), (1.5, 0)];

    public static IEnumerable<Measurement> Measure() =>
        (
            from crossValidates in (bool[])[false, true]
            from size in SimulatedStudy.Sizes
            from effects in Effects
            select Comparisons(crossValidates, size, effects)
        ).Concat(from size in SimulatedStudy.Sizes from effect in (double[])[0, 1] select Associations(size, effect));

    private static Measurement Comparisons(bool crossValidates, (int Rare, int Common) size, (double First, double Second) effects) =>
        Rejections(
            $"compare, {(crossValidates ? "cross-validated" : "frozen")}, {size.Rare} and {size.Common} subjects, effects {effects}",
            effects.First == effects.Second,
            seed =>
            {
                StoredPredictions Result(double effect, int part)
                {
                    SimulatedStudy study = new(size, effect, SplitMix.Derive(seed, part));

                    // Frozen models are equally good if they have the same weights, on features of their own.
                    HeldOutPrediction[] rows = crossValidates
                        ? [.. study.CrossValidate(seed % 2 == 0 ? 1 : 3, seed).SelectMany(repeat => repeat)]
                        : study.Test(new SimulatedStudy((40, 40), effects.First, ~seed).FitAll());
                    IEnumerable<IGrouping<string, HeldOutPrediction>> subjects = rows.GroupBy(row => row.Subject);
                    return new($"{part}", SimulatedStudy.Classes, subjects.ToDictionary(own => own.Key, own => own.ToArray()));
                }

                StoredPredictions[] results = [Result(effects.First, 0), Result(effects.Second, 1)];
                IReadOnlyList<PairedTest> tests = ResultComparison.OfPredictions(results).Tests;
                return
                [
                    .. tests.Select(test => (test.Test, test.PWithTraining < Significance)),
                    (AsGiven, tests[1].P < Significance),
                    ("any verdict", tests.Any(test => test.Better is not null)),
                ];
            }
        );

    private static Measurement Associations((int Rare, int Common) size, double effect) =>
        Rejections($"Audit and permutations, {size.Rare} and {size.Common} subjects, effect {effect}", effect == 0, seed =>
        {
            // A frozen model's probability serves as the variable. Only its highest tenth or so falls into the categories of its own.
            SimulatedStudy.Discriminant firstFeature = new([1, 0, 0, 0, 0, 0, 0, 0], 0);
            HeldOutPrediction[] rows = new SimulatedStudy(size, effect, seed).Test(firstFeature);
            int Category(HeldOutPrediction row) => Math.Max(15, (int)(20 * row.Probabilities[1]));
            PermutationTest permutations = new PermutationAssessor(Permutations).Test(
                LearningTask.Classification,
                new HeldOutScores(SimulatedStudy.Classes, rows, 1, seed),
                index => LabelShuffle.Of([.. rows.Select(row => (row.Subject, row.Label))], SplitMix.Derive(seed, ~index)),
                shuffled => [.. rows.Zip(shuffled, (row, label) => row with { Label = label })],
                null
            );
            return
            [
                ("ranks", Association.OfNumbers([.. rows.Select(row => ((double)row.Probabilities[1], row.Label))]).P < Significance),
                ("tied ranks", Association.OfNumbers([.. rows.Select(row => ((double)Category(row), row.Label))]).P < Significance),
                ("χ²", Association.OfCategories([.. rows.Select(row => ($"{Category(row)}", row.Label))]).P < Significance),
                ("permutations", permutations.P <= Significance),
            ];
        });

    private static Measurement Rejections(string work, bool isNull, Func<int, (string Test, bool Rejects)[]> run)
    {
        long start = Stopwatch.GetTimestamp();
        (string Test, double Share)[] shares =
        [
            .. Compute
                .Current.Map(Runs, run)
                .SelectMany(tests => tests)
                .GroupBy(test => test.Test)
                .Select(test => (test.Key, test.Average(one => one.Rejects ? 1 : 0))),
        ];
        return new Measurement(
            work,
            Stopwatch.GetElapsedTime(start).TotalSeconds,
            !isNull || shares.All(test => test.Test == AsGiven || test.Share <= MostFalseAlarms),
            string.Join(", ", shares.Select(test => $"{test.Test} {100 * test.Share:0.0}%"))
        );
    }
}
