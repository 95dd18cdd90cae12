using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace NeuroML.Evaluation.Tests;

/// <summary>A regression's scores, their intervals and their tests, on predictions that no pipeline made.</summary>
public sealed class RegressionScoreTests
{
    private const int Rows = 40;
    private const int Folds = 5;
    private const int Features = 5;
    private const int Studies = 400;

    // These rows are those of tests/reference/make_regression_scores.py.
    private static readonly double[] Truth = [.. Signals.Noise(Rows, 1).Select(draw => Math.Round(60 + (40.0 * draw)))];
    private static readonly double[] First = [.. Signals.Noise(Rows, 2).Select((draw, row) => 25 + (0.6 * Truth[row]) + (20.0 * draw))];
    private static readonly double[] Second = [.. Signals.Noise(Rows, 3).Select((draw, row) => 40 + (0.3 * Truth[row]) + (25.0 * draw))];

    private static readonly double FullWidening = Math.Sqrt(1 + (Folds / (Folds - 1.0)));

    [Fact]
    public void The_scores_are_the_mean_of_scikit_learns_over_the_repeats() =>
        AssertMatches("two_repeats", ValuesOf(Score([.. Predictions(First), .. Predictions(Second, repeat: 1)]).ByRecording));

    [Fact]
    public void A_row_without_an_answer_counts_as_the_training_mean()
    {
        RegressionScores scores = Score([.. Predictions(First).Select(row => row.Row < 5 ? row with { Value = null } : row)]);
        AssertMatches("first_five_unanswered", ValuesOf(scores.ByRecording));
        AssertMatches("mean", [scores.MeanBaseline.Mae.Value, scores.MeanBaseline.R2.Value]);
        Assert.True(double.IsNaN(scores.MeanBaseline.Correlation.Value));
    }

    [Fact]
    public void An_interval_leaves_out_whole_subjects()
    {
        Estimate mae = Score([.. Predictions(First).Select(row => row with { Subject = $"s{row.Row / 2}" })]).ByRecording.Mae;
        AssertMatches("mae_limits", [mae.Low, mae.High]);
    }

    [Fact]
    public void The_gaps_bias_is_the_least_squares_line_of_the_errors()
    {
        GapBias bias = GapBias.Fit(Predictions(First).Select(PredictedValue.Of))!;
        AssertMatches("gap_line", [bias.Intercept, bias.Slope]);
    }

    [Fact]
    public void Two_regressions_are_compared_by_Students_paired_test_and_the_smaller_error_is_better()
    {
        IReadOnlyList<PairedTest> tests = Compare(Predictions(First), Predictions(Second));
        AssertMatches("paired_p", [.. tests.Select(test => test.P)]);
        Assert.All(tests, test => Assert.True(test is { Difference: < 0, Better: "first" }, $"{test}"));
    }

    [Theory]
    [InlineData(1e-6, 0)]
    [InlineData(1e4, 1e6)]
    public void The_unit_of_the_label_changes_only_the_size_of_the_errors(double scale, double offset)
    {
        RegressionMetrics Metrics(Func<double, double> convert) =>
            new(
                [
                    [.. Truth.Select((truth, row) => new PredictedValue($"s{row}", convert(truth), convert(First[row]), convert(55)))],
                ],
                1.5
            );
        RegressionMetrics usual = Metrics(value => value);
        RegressionMetrics converted = Metrics(value => offset + (scale * value));

        Assert.Equal(usual.R2.Low, converted.R2.Low, 1e-8);
        Assert.Equal(usual.Correlation.High, converted.Correlation.High, 1e-8);
        Assert.Equal(usual.Rmse.High, converted.Rmse.High / scale, 1e-6);
    }

    [Fact]
    public void Perfect_predictions_constant_labels_and_one_subject_give_no_false_figure()
    {
        RegressionMetrics perfect = Score(Predictions(Truth)).ByRecording;
        RegressionMetrics constant = Score([.. Predictions(First).Select(row => row with { Label = "60.1" })]).ByRecording;
        RegressionMetrics alone = Score([.. Predictions(First).Select(row => row with { Subject = "s" })]).ByRecording;

        Assert.Equal("0.000 (0.000 to 0.000)", $"{perfect.Mae}");
        Assert.Equal(1, perfect.R2.Value);
        Assert.Equal(["not defined", "not defined"], [$"{constant.R2}", $"{constant.Correlation}"]);
        Assert.True(alone.Mae is { Value: > 0, Low: double.NaN, High: double.NaN });
    }

    // The label is the first feature times the effect, plus unit noise. So a linear model's true errors follow from its weights.
    [Theory]
    [InlineData(20, 0)]
    [InlineData(20, 1)]
    [InlineData(100, 0)]
    [InlineData(100, 0.6)]
    [InlineData(100, 2)]
    public void Cross_validated_intervals_cover_the_true_scores_of_the_final_model(int subjects, double effect)
    {
        int[] covered = new int[4];
        for (int seed = 0; seed < Studies; seed++)
        {
            Study study = new(subjects, effect, seed);
            RegressionMetrics metrics = new RegressionScores(study.CrossValidate(study.X), FullWidening, "").ByRecording;
            foreach (
                (int index, (Estimate interval, double truth)) in metrics.Named.Select(named => named.Score).Zip(study.TrueScores()).Index()
            )
            {
                covered[index] += interval.Low <= truth && truth <= interval.High ? 1 : 0;
            }
        }

        Assert.All(covered, count => Assert.InRange(count / (double)Studies, 0.92, 1));
    }

    [Theory]
    [InlineData(10)]
    [InlineData(100)]
    public void Without_an_effect_a_model_is_seldom_said_to_follow_the_labels_or_to_beat_another(int subjects)
    {
        int claims = 0;
        int winners = 0;
        for (int seed = 0; seed < Studies; seed++)
        {
            Study study = new(subjects, effect: 0, seed);
            HeldOutPrediction[] predictions = study.CrossValidate(study.X);
            RegressionMetrics metrics = new RegressionScores(predictions, FullWidening, "").ByRecording;
            claims += metrics.ErrorRatio.High < 1 || metrics.Correlation.Low > 0 ? 1 : 0;
            winners += Compare(predictions, study.CrossValidate(new Study(subjects, 0, ~seed).X)).Any(test => test.Better is not null)
                ? 1
                : 0;
        }

        Assert.InRange(claims / (double)Studies, 0, 0.05);
        Assert.InRange(winners / (double)Studies, 0, 0.07);
    }

    private static HeldOutPrediction[] Predictions(double[] values, int repeat = 0) =>
        [
            .. values.Select(
                (value, row) =>
                    new HeldOutPrediction(repeat, 0, row, $"s{row}", FormattableString.Invariant($"{Truth[row]}"), null, [])
                    {
                        Value = value,
                        TrainingMean = 55,
                    }
            ),
        ];

    private static RegressionScores Score(HeldOutPrediction[] predictions) => new(predictions, widening: 1, design: "");

    private static double[] ValuesOf(RegressionMetrics metrics) => [.. metrics.Named.Select(named => named.Score.Value)];

    private static IReadOnlyList<PairedTest> Compare(HeldOutPrediction[] first, HeldOutPrediction[] second)
    {
        static StoredPredictions Stored(string name, HeldOutPrediction[] rows) =>
            new(name, [], rows.ToDictionary(row => row.Subject, row => new[] { row }));
        return ResultComparison.OfPredictions([Stored("first", first), Stored("second", second)]).Tests;
    }

    private static void AssertMatches(string key, double[] actual) =>
        Assert.Equal(Repository.Reference("regression-scores")[key].Numbers(), actual, (a, b) => Math.Abs(a - b) <= 1e-6 * Math.Abs(a));

    /// <summary>Gaussian features, and a ridge regression of them, on folds that are stratified as the workflow's are.</summary>
    private sealed class Study
    {
        private readonly Vector<double> _y;
        private readonly double _effect;

        public Study(int subjects, double effect, int seed)
        {
            Normal normal = new(new Random(SplitMix.Derive(seed, subjects)));
            X = Matrix<double>.Build.Random(subjects, Features, normal);
            _y = (effect * X.Column(0)) + Vector<double>.Build.Random(subjects, normal);
            _effect = effect;
        }

        public Matrix<double> X { get; }

        public HeldOutPrediction[] CrossValidate(Matrix<double> x)
        {
            string[] subjects = [.. _y.Select((_, row) => $"s{row}")];
            int[] folds = SubjectFolds.Assign(subjects, SubjectFolds.Strata([.. _y.Select(label => (float)label)]), Folds, seed: 0);
            List<HeldOutPrediction> predictions = [];
            for (int fold = 0; fold < Folds; fold++)
            {
                ILookup<bool, int> isTested = Enumerable.Range(0, _y.Count).ToLookup(row => folds[row] == fold);
                (Vector<double> weights, double mean) = Fit(x, [.. isTested[false]]);
                predictions.AddRange(
                    isTested[true]
                        .Select(row => new HeldOutPrediction(
                            0,
                            fold,
                            row,
                            subjects[row],
                            FormattableString.Invariant($"{(float)_y[row]}"),
                            null,
                            []
                        )
                        {
                            Value = mean + (x.Row(row) * weights),
                            TrainingMean = mean,
                        })
                );
            }

            return [.. predictions];
        }

        /// <summary>Returns the mean absolute error, the RMSE, R² and the correlation of a model of all the rows, on new people.</summary>
        public double[] TrueScores()
        {
            (Vector<double> weights, double mean) = Fit(X, [.. Enumerable.Range(0, _y.Count)]);
            double labelVariance = 1 + (_effect * _effect);
            double spread = Math.Sqrt((weights * weights) - (2 * weights[0] * _effect) + labelVariance);
            double squaredError = (spread * spread) + (mean * mean);

            // The errors are normal, so their sizes follow a folded normal distribution.
            double mae = (2 * spread * Normal.PDF(0, 1, mean / spread)) + (mean * (1 - (2 * Normal.CDF(0, 1, -mean / spread))));
            double correlation = weights[0] * _effect / Math.Sqrt(weights * weights * labelVariance);
            return [mae, Math.Sqrt(squaredError), 1 - (squaredError / labelVariance), correlation];
        }

        private (Vector<double> Weights, double Mean) Fit(Matrix<double> x, int[] rows)
        {
            const double Penalty = 10;
            Matrix<double> design = Matrix<double>.Build.DenseOfRowVectors(rows.Select(row => x.Row(row)));
            Vector<double> labels = Vector<double>.Build.DenseOfEnumerable(rows.Select(row => _y[row]));
            double mean = labels.Average();
            Matrix<double> gram = design.TransposeThisAndMultiply(design) + (Penalty * Matrix<double>.Build.DenseIdentity(Features));
            return (gram.Solve(design.TransposeThisAndMultiply(labels - mean)), mean);
        }
    }
}
