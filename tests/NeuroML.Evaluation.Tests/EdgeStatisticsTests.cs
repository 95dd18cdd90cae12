using CsCheck;

namespace NeuroML.Evaluation.Tests;

/// <summary>Intervals, p-values and verdicts with rare classes, perfect scores, and folds that happen to agree.</summary>
public sealed class EdgeStatisticsTests : Scratch
{
    private const int Resamples = 500;

    private static readonly string[] Two = ["a", "b"];

    [Theory]
    [InlineData(0, 1, 2)]
    [InlineData(1, 1, 5)]
    [InlineData(2, 17, 20)]
    public void A_sensitivity_has_the_mid_p_binomial_limits(int reference, int right, int members)
    {
        double[] limits = [.. Repository.Reference("statistics")["mid_p"]![reference].Numbers()];
        HeldOutPrediction[] rows = [.. Enumerable.Range(0, members + 10).Select(i => Row(i, i < members ? 1 : 0, i < right ? 0.9 : 0.1))];
        Estimate sensitivity = new Scores(Two, [rows], 1, seed: 1).Classes[1].Sensitivity;
        Assert.Equal(limits[0], sensitivity.Low, 0.015);
        Assert.Equal(limits[1], sensitivity.High, 0.015);
    }

    // Clopper and Pearson's interval for 0 of 2 ends at 0.842.
    [Fact]
    public void Two_missed_subjects_do_not_make_a_model_worse_than_chance()
    {
        Scores scores = new(Two, [[.. Enumerable.Range(0, 100).Select(i => Row(i, i < 2 ? 1 : 0, i >= 80 ? 0.9 : 0.001 * i))]], 1, seed: 1);
        Assert.Equal(0.842, scores.Classes[1].Sensitivity.High, 0.001);
        Assert.InRange(0.5, scores.BalancedAccuracy.Low, scores.BalancedAccuracy.High);
        Assert.InRange(0.5, scores.Auc.Low, scores.Auc.High);
    }

    [Fact]
    public void No_interval_or_band_is_a_point_or_leaves_its_range() => Gen.Select(Gen.Int[1, 6], Gen.Int[1, 30], Gen.Int[0, 2])
        .ForAll(12, setting =>
        {
            // The answers are all right, all wrong, or all the same.
            (int rare, int common, int kind) = setting;
            double Probability(int label) => kind == 2 ? 0.2 : 0.1 + (0.8 * (label ^ kind));
            int[] labels = [.. Enumerable.Repeat(1, rare), .. Enumerable.Repeat(0, common)];
            HeldOutPrediction[] rows = [.. labels.Select((label, i) => Row(i, label, Probability(label)))];
            Scores scores = new(Two, [rows], 1, seed: 1, Resamples);
            Estimate[] shares =
            [
                .. scores.Named.Where(score => score.Key != "log_loss").Select(score => score.Score),
                .. scores.Classes.SelectMany(own =>
                    new[] { own.Sensitivity, own.Specificity, own.Precision, own.Auc, own.AveragePrecision }
                ),
                .. scores.Reliability.Select(point => point.Y),
                scores.Classes[1].Roc[50].Y,
            ];
            Assert.All(shares, share =>
            {
                Assert.InRange(share.Value, share.Low, share.High);
                Assert.InRange(share.Low, 0, share.High - 0.001);
                Assert.InRange(share.High, 0, 1);
            });
        });

    [Theory]
    [InlineData(2, 40)]
    [InlineData(5, 40)]
    [InlineData(2, 2, 2, 2, 2, 2, 2, 2)]
    [InlineData(2, 20, 20)]
    public void Guesses_are_seldom_told_from_chance(params int[] sizes)
    {
        const int Runs = 100;
        string[] classes = [.. sizes.Select((_, k) => $"c{k}")];
        Scores[] runs = Compute.Current.Map(Runs, seed =>
        {
            SplitMix random = new(seed);
            HeldOutPrediction Guess(string label, int index)
            {
                double[] odds = Array.ConvertAll(sizes, size => size * random.NextDouble());
                string answer = classes[Array.IndexOf(odds, odds.Max())];
                return new HeldOutPrediction(0, 0, index, $"s{index}", label, answer, ScoreColumns.Normalised(odds));
            }

            HeldOutPrediction[] rows = [.. classes.Zip(sizes, Enumerable.Repeat).SelectMany(labels => labels).Select(Guess)];
            return new Scores(classes, [rows], 1, seed, Resamples);
        });
        Assert.InRange(runs.Count(scores => !Holds(scores.BalancedAccuracy, 1.0 / sizes.Length)), 0, 7);
        Assert.InRange(runs.Count(scores => !Holds(scores.Auc, 0.5)), 0, 7);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    public void Cross_validation_on_noise_with_a_rare_class_seldom_excludes_chance(int rare)
    {
        Estimate[] runs = Compute.Current.Map(20, seed => CrossValidate(rare, effect: 0, seed));
        Assert.InRange(runs.Count(score => !Holds(score, 0.5)), 0, 1);
    }

    [Fact]
    public void A_real_effect_is_still_found() => Assert.All([0, 1, 2], seed => Assert.True(CrossValidate(25, effect: 2, seed).Low > 0.5));

    [Fact]
    public void True_probabilities_may_have_no_calibration_error_and_overconfident_ones_have_some()
    {
        Estimate Error(int seed, double power)
        {
            SplitMix random = new(seed);
            HeldOutPrediction Draw(int index)
            {
                double p = random.NextDouble();
                return Row(index, random.NextDouble() < p ? 1 : 0, Math.Pow(p, power) / (Math.Pow(p, power) + Math.Pow(1 - p, power)));
            }

            return new Scores(Two, [[.. Enumerable.Range(0, 200).Select(Draw)]], 1, seed, resamples: 100).CalibrationError;
        }

        Assert.InRange(Enumerable.Range(0, 30).Count(seed => Error(seed, 1).Low > 0), 0, 2);
        Assert.True(Error(0, 10).Low > 0.05);
    }

    // So many coins all fall alike with a chance of 2 / 2^n.
    [Theory]
    [InlineData(3, 1)]
    [InlineData(5, 1)]
    [InlineData(5, 3)]
    public void Folds_that_agree_prove_no_more_than_the_people_who_differ(int folds, int repeats)
    {
        ResultComparison comparison = Compare(6 * folds, 3 * folds, folds, repeats, secondIsWrong: i => i < folds);
        Assert.All(comparison.Tests, test => Assert.InRange(test.P, Math.Pow(2, 1 - folds) - 1e-12, 1));
        Assert.All(comparison.Tests, test => Assert.Null(test.Better));
        Assert.Equal(Math.Pow(2, 1 - folds), comparison.Tests[0].P, 1e-12);
    }

    [Fact]
    public void Folds_that_agree_on_many_people_are_proof() =>
        Assert.All(Compare(100, 50, 5, 1, secondIsWrong: i => i % 50 < 20).Tests, test => Assert.Equal(PathOf("first"), test.Better));

    // The second model misses both rare subjects. That halves the balanced accuracy, also in the folds that test neither.
    [Fact]
    public void Two_rare_subjects_decide_no_comparison()
    {
        ResultComparison comparison = Compare(100, 2, 5, 1, secondIsWrong: i => i < 2);
        Assert.Equal(0.5, comparison.Tests[2].Difference, 1e-9);
        Assert.All(comparison.Tests, test => Assert.InRange(test.P, 0.25, 1));
    }

    [Fact]
    public void A_sparse_table_gets_the_p_value_of_Fishers_exact_test()
    {
        (int Value, string Label)[] rows = [.. Enumerable.Range(0, 100).Select(i => (i < 2 ? 1 : 0, i is 1 or 2 ? "rare" : "common"))];
        double exact = (double)Repository.Reference("statistics")["sparse_table"]!;
        Assert.Equal(exact, Association.OfCategories([.. rows.Select(row => ($"{row.Value}", row.Label))]).P, 0.3 * exact);
        Assert.Equal(exact, Association.OfNumbers([.. rows.Select(row => ((double)row.Value, row.Label))]).P, 0.3 * exact);
    }

    [Fact]
    public void A_permutation_test_of_one_class_finds_nothing() =>
        Assert.Equal(1, new PermutationTest(double.NaN, [.. Enumerable.Repeat(double.NaN, 99)]).P);

    [Fact]
    public void A_shuffle_moves_the_spans_of_one_session_together() => Gen.Int.ForAll(10, seed =>
        Assert.All(LabelShuffle.Of([.. Enumerable.Range(0, 80).Select(i => ($"s{i / 10}", Two[i / 5 % 2]))], seed).Chunk(5), session =>
            Assert.Single(session.Distinct())
        )
    );

    private static bool Holds(Estimate estimate, double truth) => truth >= estimate.Low && truth <= estimate.High;

    private static HeldOutPrediction Row(int index, int label, double probability) =>
        new(0, 0, index, $"s{index}", Two[label], Two[probability > 0.5 ? 1 : 0], [(float)(1 - probability), (float)probability]);

    private static Estimate CrossValidate(int rare, double effect, int seed)
    {
        const int Subjects = 60;
        SplitMix random = new(seed);
        MLContext ml = new(seed);
        int[] labels = [.. Enumerable.Range(0, Subjects).Select(i => i < rare ? 1 : 0)];
        float[] Features(int label) => [.. Enumerable.Range(0, 8).Select(f => (float)(random.Normal() + (f == 0 ? label * effect : 0)))];
        return ml
            .MulticlassClassification.CrossValidateBySubject(
                new TrainingSet([.. labels.Select(Features)], labels, new float[Subjects], [], 2).ToView(),
                ml.MulticlassClassification.Trainers.Logistic(new() { Penalties = [1] }),
                new() { SubjectColumnName = null, Repeats = 1 }
            )
            .BalancedAccuracy;
    }

    /// <summary>The first result is always right. The first subjects are of the class <c>a</c>.</summary>
    private ResultComparison Compare(int subjects, int firstClass, int folds, int repeats, Func<int, bool> secondIsWrong)
    {
        foreach (string name in (string[])["first", "second"])
        {
            string Line(int repeat, int i)
            {
                int label = i < firstClass ? 0 : 1;
                int answer = name == "second" && secondIsWrong(i) ? 1 - label : label;
                return $"{repeat},{i % folds},s{i},s{i}.edf,{Two[label]},{Two[answer]},{(answer == 0 ? "0.8,0.2" : "0.2,0.8")}\n";
            }

            IEnumerable<string> lines = Enumerable.Range(0, repeats * subjects).Select(row => Line(row / subjects, row % subjects));
            Write($"{name}/predictions.csv", "repeat,fold,subject,file,label,predicted,p_a,p_b\n" + string.Concat(lines));
        }

        return ResultComparison.Of(PathOf("first"), PathOf("second"));
    }
}
