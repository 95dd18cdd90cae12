using System.Text.Json.Nodes;

namespace NeuroML.Evaluation.Tests;

public sealed class MetricTests(ITestOutputHelper output)
{
    private static readonly string[] Two = ["a", "b"];

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Scores_and_curves_agree_with_scikit_learn_where_many_tie(int classes)
    {
        JsonNode expected = Repository.Reference("statistics")["scores"]![classes - 2]!;
        float[][] probabilities = [.. expected["probabilities"].Numbers().Select(value => (float)value).Chunk(classes)];
        Scores scores = Result(
            [.. Two.Append("c").Take(classes)],
            [.. expected["labels"].Numbers().Select((label, i) => ($"s{i}", (int)label, (float[]?)probabilities[i]))]
        ).ByRecording;
        Near(
            "overall",
            [
                scores.Accuracy,
                scores.BalancedAccuracy,
                scores.MacroF1,
                scores.Auc,
                scores.AveragePrecision,
                scores.LogLoss,
                scores.Brier,
                scores.CalibrationError,
            ]
        );
        Near(
            "per_class",
            scores.Classes.SelectMany(own => new[] { own.Sensitivity, own.Specificity, own.Precision, own.Auc, own.AveragePrecision })
        );
        Near("roc", ((int[])[13, 37, 71]).Select(step => scores.Classes[0].Roc[step].Y));
        Near("precision_recall", ((int[])[13, 37, 71]).Select(step => scores.Classes[0].PrecisionRecall[step].Y));
        Near("reliability", scores.Reliability.SelectMany(point => new[] { new(point.X, 0, 1), point.Y }));

        void Near(string key, IEnumerable<Estimate> found)
        {
            Signals.AssertNear(expected[key].Numbers(), found.Select(score => (float)score.Value), 1e-6);
            Assert.All(found, score => Assert.InRange(score.Value, score.Low, score.High));
        }
    }

    [Fact]
    public void No_answer_counts_as_wrong()
    {
        HeldOutScores result = Result(Two, [("1", 0, [1, 0]), ("2", 0, null), ("3", 1, [0, 1]), ("4", 1, [0, 1])]);
        Assert.Equal(0.75, result.BalancedAccuracy.Value);
        Assert.Equal(1, result.Confusion("a", null));
    }

    [Fact]
    public void By_subject_each_person_counts_once_with_their_mean()
    {
        HeldOutScores result = Result(Two, [("1", 0, [0.4f, 0.6f]), ("1", 0, [0.4f, 0.6f]), ("1", 0, [1, 0]), ("2", 1, [0, 1])]);
        Assert.Equal((0.5, 1), (result.ByRecording.Accuracy.Value, result.BySubject.Accuracy.Value));
    }

    // 200 people of whom 80% are right: the binomial interval is 0.8 ± 1.96 √(0.16 / 200), however many rows each has.
    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void The_interval_follows_the_subjects_and_not_the_rows(int rowsEach)
    {
        Estimate estimate = Result(
            Two,
            [
                .. Enumerable
                    .Range(0, 200)
                    .SelectMany(person =>
                        Enumerable.Repeat(
                            ($"s{person}", person % 2, (float[]?)(person % 2 == 0 == person >= 40 ? [1, 0] : [0, 1])),
                            rowsEach
                        )
                    ),
            ]
        ).BalancedAccuracy;
        Assert.Equal(0.8 - 0.0554, estimate.Low, 0.006);
        Assert.Equal(0.8 + 0.0554, estimate.High, 0.006);
    }

    // Clopper and Pearson's interval for 10 of 10 begins at 0.6915. The resamples may reach a little farther, and never less far.
    [Fact]
    public void A_perfect_score_on_ten_people_is_not_certain() =>
        Assert.InRange(
            Result(Two, [.. Enumerable.Range(0, 10).Select(i => ($"s{i}", i % 2, (float[]?)[1 - (i % 2), i % 2]))]).BalancedAccuracy.Low,
            0.68,
            0.6916
        );

    [Theory]
    [InlineData("extra-trees", 0.25)]
    [InlineData("logistic", 0.15)]
    public void Intervals_cover_the_final_models_score_on_fresh_subjects(string trainer, double effect)
    {
        const int Cohorts = 150;
        (bool Accuracy, bool Auc)[] covered = Compute.Current.Map(Cohorts, seed =>
        {
            MLContext ml = new(seed);
            IEstimator<ITransformer> estimator =
                trainer == "logistic"
                    ? ml.MulticlassClassification.Trainers.Logistic(new() { Penalties = [30] })
                    : ml.MulticlassClassification.Trainers.ExtraTrees(new() { Trees = 25 });
            IDataView cohort = People(84, seed, effect);
            IDataView fresh = People(2000, ~seed, effect);
            CrossValidationResult estimate = ml.MulticlassClassification.CrossValidateBySubject(
                cohort,
                estimator,
                new() { SubjectColumnName = null }
            );
            double[] truth = new ScoredRows(
                ["0", "1"],
                [
                    .. HeldOutAnswer
                        .Of(estimator.Fit(cohort), fresh, LabelledRow.Read(fresh), ["0", "1"])
                        .Select(row => new HeldOutPrediction(0, 0, 0, "", row.Row.Label, row.Answer, row.Probabilities)),
                ]
            ).Measure([.. Enumerable.Repeat(1, 2000)]);
            return (
                truth[1] >= estimate.BalancedAccuracy.Low && truth[1] <= estimate.BalancedAccuracy.High,
                truth[3] >= estimate.Auc.Low && truth[3] <= estimate.Auc.High
            );
        });
        double[] shares = [covered.Average(one => one.Accuracy ? 1 : 0), covered.Average(one => one.Auc ? 1 : 0)];
        output.WriteLine($"Covered: balanced accuracy {shares[0]:0.0%}, AUC {shares[1]:0.0%}");
        Assert.All(shares, share => Assert.InRange(share, 0.90, 0.99));
    }

    private static IDataView People(int count, int seed, double effect)
    {
        SplitMix random = new(seed);
        int[] labels = [.. Enumerable.Range(0, count).Select(i => i % 2)];
        return new TrainingSet(
            [.. labels.Select(label => Enumerable.Range(0, 30).Select(_ => (float)(random.Normal() + (label * effect))).ToArray())],
            labels,
            new float[count],
            [],
            2
        ).ToView();
    }

    private static HeldOutScores Result(string[] classes, (string Subject, int Label, float[]? Scores)[] rows) =>
        new(
            classes,
            [
                .. rows.Select(
                    (row, i) =>
                        new HeldOutPrediction(
                            0,
                            0,
                            i,
                            row.Subject,
                            classes[row.Label],
                            row.Scores is { } scores ? classes[Array.IndexOf(scores, scores.Max())] : null,
                            row.Scores ?? []
                        )
                ),
            ],
            widening: 1,
            seed: 1
        );
}
