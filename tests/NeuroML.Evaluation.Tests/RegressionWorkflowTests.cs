using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace NeuroML.Evaluation.Tests;

/// <summary>Trains regressions on tables of simulated features, where the age follows the feature <c>x0</c>.</summary>
public sealed class RegressionWorkflowTests : Scratch
{
    private static readonly Pipeline Ridge = Pipeline.Parse("features: columns\nmodel: [pool, ridge]");
    private static readonly CrossValidationOptions OneRepeat = new() { Repeats = 1 };
    private static readonly AssessmentOptions Bare = new() { Audit = false, Explain = false };

    [Fact]
    public void Folds_keep_subjects_whole_and_share_out_the_quartiles()
    {
        IReadOnlyList<HeldOutPrediction> rows = Train(Table(subjects: 40, rowsEach: 2), Bare).Regression!.Predictions;
        double[] sorted = [.. rows.Select(row => row.TrueValue!.Value).Order()];
        int Quartile(HeldOutPrediction row) => 4 * Array.IndexOf(sorted, row.TrueValue!.Value) / sorted.Length;

        Assert.All(rows.GroupBy(row => row.Subject), subject => Assert.Single(subject.DistinctBy(row => row.Fold)));
        Assert.All(rows.CountBy(row => (row.Fold, Quartile(row))), cell => Assert.Equal(4, cell.Value));
    }

    [Fact]
    public void A_subjects_label_reaches_neither_its_prediction_nor_the_line_that_corrects_it()
    {
        CrossValidationOptions split = new() { HoldOutWhere = ("set", "test") };
        HeldOutPrediction[] Predict(double shift) =>
            [.. Train(Table(60, shiftOfFirst: shift), new() { Audit = false }, split).Regression!.Predictions];
        HeldOutPrediction[] usual = Predict(0);
        HeldOutPrediction[] changed = Predict(500);

        Assert.Equal(usual.Select(row => (row.Value, row.TrainingMean)), changed.Select(row => (row.Value, row.TrainingMean)));
        Assert.All(usual, row => Assert.NotNull(row.CorrectedGap));
        Assert.Equal(usual[1..].Select(row => row.CorrectedGap), changed[1..].Select(row => row.CorrectedGap));
    }

    // With R² = 0.5, a calibrated model's errors have a correlation of −√0.5 with the true values.
    [Fact]
    public void The_corrected_gap_no_longer_follows_the_true_value_in_training_or_for_a_frozen_model()
    {
        TrainingResult training = Train(Table(300), new() { Audit = false });
        EvaluationResult evaluation = new MLContext(1).EvaluateEeg(
            Reloaded(training),
            Table(300, seed: 2),
            Bare,
            cancellation: Cancellation
        );

        Assert.All(
            new CohortResult[] { training, evaluation },
            result =>
            {
                IReadOnlyList<HeldOutPrediction> rows = result.Regression!.Predictions;
                IEnumerable<double> truth = rows.Select(row => row.TrueValue!.Value);
                Assert.Equal(-Math.Sqrt(0.5), Correlation.Pearson(truth, rows.Select(row => (row.Value - row.TrueValue)!.Value)), 0.1);
                Assert.Equal(0, Correlation.Pearson(truth, rows.Select(row => row.CorrectedGap!.Value)), 0.15);
            }
        );
    }

    [Fact]
    public void The_saved_intervals_cover_nine_in_ten_new_subjects()
    {
        Cohort others = Table(500, seed: 99);
        double Covered(int seed) =>
            Reloaded(Train(Table(80, seed), Bare))
                .Predict(others, cancellation: Cancellation)
                .Zip(others.Entries, (answer, entry) => (answer.Low, answer.High, Truth: RegressionTask.ValueOf(entry.Label!)))
                .Average(row => row.Low <= row.Truth && row.Truth <= row.High ? 1 : 0);

        Assert.InRange(Enumerable.Range(0, 12).Average(Covered), 0.87, 0.95);
    }

    [Fact]
    public void Labels_that_owe_nothing_to_the_features_give_no_better_than_the_mean()
    {
        TrainingResult[] results = [.. Enumerable.Range(0, 20).Select(seed => Train(Table(60, seed, effect: 0), Bare))];

        Assert.InRange(results.Average(result => result.Regression!.ByRecording.R2.Value), -0.3, 0);
        Assert.InRange(
            results.Count(result => result.Verdict.StartsWith("The model is no better than the mean", StringComparison.Ordinal)),
            18,
            20
        );
    }

    [Fact]
    public void A_real_effect_beats_the_mean_and_its_shuffles_and_is_traced_to_its_feature()
    {
        TrainingResult result = Train(Table(80, effect: 2), new() { Permutations = 19 });

        Assert.StartsWith("The model does better than the mean", result.Verdict);
        Assert.Equal(0.05, result.PermutationTest!.P, 1e-9);
        Assert.Equal(["ridge", "single-tree"], result.RegressionBaselines.Keys);
        Assert.Equal("x0", result.Explanation!.Importance.ByFeature.MaxBy(feature => feature.Value).Key);
        Assert.Equal([-1, 1], result.Explanation.ForClass.Values.Select(half => Math.Sign(half.ByFeature["x0"])));
        Assert.Contains("Use Regression", Assert.Throws<InvalidOperationException>(() => result.Scores).Message);
    }

    [Theory]
    [InlineData("ridge")]
    [InlineData("fusion")]
    [InlineData("decision-tree")]
    [InlineData("{ extra-trees: 10 }")]
    [InlineData("{ random-forest: 10 }")]
    [InlineData("{ boosted-trees: { rounds: 20 } }")]
    [InlineData("{ voting: [ridge, { extra-trees: 10 }] }")]
    public void An_explanation_adds_up_to_the_prediction(string trainer)
    {
        MLContext ml = new(1);
        Cohort cohort = Table(60, effect: 2);
        Pipeline pipeline = Pipeline.Parse($"task: regression\nfeatures: columns\nmodel: [pool, {trainer}]");
        EegModel model = new(ml, pipeline.CreateEstimator(ml).Fit(ml.Data.LoadEegCohort(cohort)));

        RecordingExplanation explanation = ml.ExplainEeg(model, Table(1, seed: 5, effect: 2), Cancellation);

        double shares = explanation.ForClass["value"].ByFeature.Values.Sum();
        Assert.Equal(explanation.Prediction.Value!.Value, explanation.Baseline["value"] + shares, 1e-3);
        Assert.NotEqual(0, shares);
    }

    [Fact]
    public void The_audit_finds_a_column_that_follows_the_label()
    {
        Cohort cohort = Table(60, effect: 2);
        Assert.All(
            [Train(cohort, new() { Explain = false }).Findings, new MLContext().AuditEeg(cohort, cancellation: Cancellation)],
            findings =>
                Assert.StartsWith("`ward` predicts the label", Assert.Single(findings, finding => finding.Kind == "confound").Message)
        );
    }

    [Fact]
    public void A_chain_with_a_stock_trainer_regresses_on_the_same_folds()
    {
        MLContext ml = new(1);
        Cohort cohort = Table(60, effect: 2);
        IEstimator<ITransformer> chain = Ridge
            .CreateFeatureEstimator(ml)
            .Append(ml.Transforms.Eeg().Pool())
            .Append(ml.Transforms.Conversion.ConvertType("Label"))
            .Append(ml.Regression.Trainers.FastForest(numberOfTrees: 10, minimumExampleCountPerLeaf: 3));

        RegressionScores alone = ml.Regression.CrossValidateBySubject(
            ml.Data.LoadEegCohort(cohort),
            chain,
            OneRepeat,
            cancellation: Cancellation
        );
        TrainingResult result = ml.CreateEegWorkflow(cohort, chain, OneRepeat).Run(cancellation: Cancellation);

        IEnumerable<(int, int)> Folds(RegressionScores scores) => scores.Predictions.Select(row => (row.Row, row.Fold));
        Assert.Equal(Folds(Train(cohort, Bare).Regression!), Folds(alone));
        Assert.Equal(Folds(alone), Folds(result.Regression!));
        Assert.All([alone, result.Regression!], scores => Assert.InRange(scores.ByRecording.R2.Value, 0.3, 1));
        Assert.NotNull(Reloaded(result).Predict(cohort.Only(0), cancellation: Cancellation)[0].Low);
    }

    [Fact]
    public void Too_few_subjects_for_an_interval_still_give_a_model_and_say_so()
    {
        TrainingResult result = Train(Table(6), new(), new() { Folds = 2, Repeats = 1 });

        Assert.Null(result.Model.Interval);
        Assert.Contains(result.Findings, finding => finding.Message.Contains("no 90% interval", StringComparison.Ordinal));
    }

    private static TrainingResult Train(Cohort cohort, AssessmentOptions assessment, CrossValidationOptions? split = null) =>
        new MLContext(1).TrainEeg(cohort, Ridge, split ?? OneRepeat, assessment, cancellation: Cancellation);

    private EegModel Reloaded(TrainingResult result)
    {
        result.Model.Save(PathOf("model.zip"));
        return EegModel.Load(new MLContext(), PathOf("model.zip"));
    }

    private Cohort Table(int subjects, int seed = 1, double effect = 1, int rowsEach = 1, double shiftOfFirst = 0)
    {
        Normal normal = new(new Random(SplitMix.Derive(seed, 0)));
        List<string> lines = ["subject,age,set,ward,x0,x1,x2,x3"];
        for (int subject = 0; subject < subjects; subject++)
        {
            double[] x = [.. normal.Samples().Take(4)];
            double age = 60 + (10 * ((effect * x[0]) + normal.Sample())) + (subject == 0 ? shiftOfFirst : 0);
            string columns = $"{(subject % 4 == 0 ? "test" : "train")},{(age > 60 ? "north" : "south")}";
            string features = string.Join(',', x.Select(value => FormattableString.Invariant($"{value:0.0000}")));
            lines.AddRange(
                Enumerable
                    .Range(0, rowsEach)
                    .Select(row => FormattableString.Invariant($"s{subject},{age + (row / 1000.0):0.000},{columns},{features}"))
            );
        }

        return Cohort.Load(Write($"{Guid.NewGuid()}.csv", string.Join('\n', lines)), new() { LabelColumn = "age" });
    }
}
