using System.Text.Json.Nodes;

namespace NeuroML.Tests;

public sealed class RegressionTrainerTests
{
    private const int Width = 20;

    private static readonly JsonNode Reference = Repository.Reference("regression");

    private readonly MLContext _ml = new(seed: 1);

    private RegressionCatalog.RegressionTrainers Trainers => _ml.Regression.Trainers;

    [Theory]
    [InlineData(0, 12)]
    [InlineData(1, 200)]
    public void Ridge_gives_scikit_learns_values_with_few_rows_and_with_many(int index, int count)
    {
        Row[] rows = Table(count + 5);
        IEstimator<ITransformer> ridge = Trainers.Ridge(new() { Penalties = [3], ExampleWeightColumnName = "Weight" });
        Signals.AssertNear(Reference["ridge"]![index].Numbers(), Predict(ridge, rows[..count], rows[count..]), 1e-4);
    }

    [Fact]
    public void A_tree_gives_scikit_learns_values()
    {
        Row[] rows = Table(220);
        IEstimator<ITransformer> tree = Trainers.DecisionTree(new() { MaxDepth = 3, MinLeaf = 10, ExampleWeightColumnName = "Weight" });
        Signals.AssertNear(Reference["tree"].Numbers(), Predict(tree, rows[..200], rows[200..]), 1e-4);
    }

    [Fact]
    public void Fusion_gives_scikit_learns_ridge_fits_averaged_by_their_evidence()
    {
        Row[] rows = Table(65);
        Signals.AssertNear(Reference["fusion"].Numbers(), Predict(Trainers.Fusion(), rows[..60], rows[60..]), 1e-4);
    }

    // The linear part of the target explains 0.6 of its variance.
    [Fact]
    public void Fusion_of_many_rows_finds_the_linear_part()
    {
        Row[] rows = Table(2600);
        Assert.InRange(RSquared(Trainers.Fusion(), rows[..900], rows[900..]), 0.53, 0.62);
    }

    // The forests are scikit-learn's algorithms with other random numbers. The boosters differ in more, so only a worse fit counts there.
    [Theory]
    [InlineData("extra-trees", null)]
    [InlineData("random-forest", null)]
    [InlineData("boosted-trees", BoostingEngine.LightGbm)]
    [InlineData("boosted-trees", BoostingEngine.FastTree)]
    public void Trees_explain_as_much_as_scikit_learns(string name, BoostingEngine? engine)
    {
        IEstimator<ITransformer> trainer = name switch
        {
            "extra-trees" => Trainers.ExtraTrees(),
            "random-forest" => Trainers.RandomForest(),
            _ => Trainers.BoostedTrees(new() { Engine = engine!.Value }),
        };
        Row[] rows = Table(2600);
        Assert.InRange(RSquared(trainer, rows[..600], rows[600..]) - (double)Reference["r2"]![name]!, -0.02, engine is null ? 0.02 : 1);
    }

    [Theory]
    [InlineData("ridge")]
    [InlineData("fusion")]
    [InlineData("extra-trees")]
    [InlineData("random-forest")]
    [InlineData("boosted-trees")]
    public void Another_unit_of_the_label_changes_only_the_unit_of_the_answer(string name)
    {
        // Scaling by a power of two is exact.
        const float Factor = 1f / (1 << 20);
        Stage stage = TaskConversion.Convert(StageRegistry.Find(name)!.CreateDefault(), PredictionTask.Regression)!;
        IEstimator<ITransformer> trainer = _ml.Transforms.Eeg().Stage(stage);
        Row[] rows = Table(50);
        Row[] scaled = Array.ConvertAll(rows, row => row with { Label = Factor * row.Label });
        Signals.AssertNear(Predict(trainer, rows[..40], rows[40..]), Predict(trainer, scaled[..40], rows[40..]).Select(y => y / Factor), 1e-3);
    }

    [Fact]
    public void A_vote_is_the_weighted_mean_of_its_members_stock_ones_too()
    {
        Row[] rows = Table(60);
        IEstimator<ITransformer> stock = Trainers.FastTree(numberOfTrees: 5);
        IEstimator<ITransformer> ridge = Trainers.Ridge(new() { Penalties = [1] });
        Signals.AssertNear(
            Predict(stock, rows, rows).Zip(Predict(ridge, rows, rows), (first, second) => (0.75 * first) + (0.25 * second)),
            Predict(Trainers.Voting((stock, 3), (ridge, 1)), rows, rows),
            1e-4
        );
    }

    [Fact]
    public void Selection_keeps_the_features_of_scikit_learns_F_test()
    {
        string[] names = [.. Enumerable.Range(0, Width).Select(feature => $"{feature}")];
        IDataView data = _ml.Data.LoadFromEnumerable(
            Table(40).Select(row => new FeatureInput { Values = row.Features, Names = names, Label = FormattableString.Invariant($"{row.Label}") })
        );
        EegCatalog eeg = _ml.Transforms.Eeg();
        IDataView selected = eeg.Columns().Append(eeg.SelectFeaturesBy("Label", 6, PredictionTask.Regression)).Fit(data).Transform(data);
        Assert.Equal(Reference["selection"].Numbers().Select(feature => $"{feature}"), Output.SlotsOf(selected.Schema["EpochFeatures"]));
    }

    [Theory]
    [InlineData("1 2,5 3", null)]
    [InlineData("1 2 mild", "holds 'mild'")]
    [InlineData("1 2 1e99", "holds '1e99'")]
    [InlineData("1 2 1,250", "holds '1,250'")]
    [InlineData("7 7.0 7", "at least two different values")]
    public void Labels_in_text_must_be_different_numbers(string labels, string? refusal)
    {
        IDataView data = _ml.Data.LoadFromEnumerable(labels.Split(' ').Select(label => new FeatureInput { Values = [1], Names = ["x"], Label = label }));
        EegCatalog eeg = _ml.Transforms.Eeg();
        EstimatorChain<ITransformer> estimator = eeg.Columns().Append(eeg.PerEpoch(Trainers.Ridge()));
        if (refusal is not null)
        {
            Assert.Contains(refusal, Assert.Throws<InvalidInputException>(() => estimator.Fit(data)).Message);
            return;
        }

        IDataView scored = estimator.Fit(data).Transform(data);
        Assert.Equal([1, 2.5f, 3], scored.GetColumn<float>("LabelValue"));
        Assert.All(scored.GetColumn<float>("Score"), value => Assert.Equal(6.5 / 3, value, 1e-5));
    }

    [Fact]
    public void Stages_and_options_for_classes_are_refused_by_name()
    {
        IDataView data = _ml.Data.LoadFromEnumerable(Table(20));
        var classifiers = _ml.MulticlassClassification.Trainers;
        AssertRefused("use `interval`", () => _ml.Transforms.Eeg().Calibrate(Trainers.Ridge()).Fit(data));
        AssertRefused("use `calibrate`", () => _ml.Transforms.Eeg().Interval(classifiers.Logistic()).Fit(data));
        AssertRefused("`smote` is for classes", () => classifiers.Smote(Trainers.Ridge()).Fit(data));
        AssertRefused("Use `voting`", () => classifiers.Consensus([Trainers.Ridge()]).Fit(data));
        AssertRefused("and others a number", () => Trainers.Voting(Trainers.Ridge(), classifiers.Logistic()).Fit(data));
        AssertRefused("`interval` must come last", () => Trainers.Voting(_ml.Transforms.Eeg().Interval(Trainers.Ridge())).Fit(data));
        AssertRefused("`balanced` of `boosted-trees` is not for regression", () => Trainers.BoostedTrees(new() { Balanced = true }));

        static void AssertRefused(string expected, Func<object> attempt) =>
            Assert.Contains(expected, Assert.Throws<InvalidInputException>(attempt).Message);
    }

    // tests/reference/make_regression.py builds the same table.
    private static Row[] Table(int count) =>
        [
            .. Signals
                .Noise(count * (Width + 1), 3)
                .Chunk(Width + 1)
                .Select(
                    (x, row) =>
                        new Row
                        {
                            Features = x[..Width],
                            Label = (float)(50 + (10 * (x[0] + (2.0 * x[1] * x[2]) + Math.Abs(x[3]) - (0.5 * x[4]) + (0.5 * x[Width])))),
                            Weight = 1 + (row % 3),
                        }
                ),
        ];

    private IDataView Score(IEstimator<ITransformer> trainer, Row[] train, Row[] test) =>
        trainer.Fit(_ml.Data.LoadFromEnumerable(train)).Transform(_ml.Data.LoadFromEnumerable(test));

    private float[] Predict(IEstimator<ITransformer> trainer, Row[] train, Row[] test) => [.. Score(trainer, train, test).GetColumn<float>("Score")];

    private double RSquared(IEstimator<ITransformer> trainer, Row[] train, Row[] test) => _ml.Regression.Evaluate(Score(trainer, train, test)).RSquared;

    private sealed record Row
    {
        [VectorType(Width)]
        public float[] Features { get; set; } = [];

        public float Label { get; set; }

        public float Weight { get; set; }
    }
}
