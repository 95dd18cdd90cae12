using System.Text.Json.Nodes;
using CsCheck;

namespace NeuroML.Tests;

public sealed class TrainerTests
{
    private static readonly JsonNode Reference = Repository.Reference("learning");

    private readonly MLContext _ml = new(seed: 1);

    public static TheoryData<int> Cases => [.. Enumerable.Range(0, Reference["trainers"]!.AsArray().Count)];

    private MulticlassClassificationCatalog.MulticlassClassificationTrainers Trainers => _ml.MulticlassClassification.Trainers;

    // The forests are scikit-learn's algorithms with other random numbers. Its booster differs in more, so only a worse loss counts there.
    [Theory]
    [MemberData(nameof(Cases))]
    public void Trees_score_as_scikit_learns_do(int index)
    {
        JsonNode expected = Reference["trainers"]![index]!;
        Stage trainer = StageRegistry.Find((string)expected["trainer"]!)!.CreateDefault();
        (double accuracy, double logLoss) = Score(_ml.Transforms.Eeg().Stage(trainer), (int)expected["classes"]!);
        bool forest = trainer is ForestOptions;
        Assert.InRange(accuracy - (double)expected["accuracy"]!, -0.02, forest ? 0.02 : 1);
        Assert.InRange(logLoss / (double)expected["log_loss"]!, forest ? 0.98 : 0, 1.02);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Logistic_regression_gives_scikit_learns_probabilities(int index)
    {
        JsonNode expected = Reference["logistic"]![index]!;
        Row[] rows = Table((int)expected["classes"]!);
        float[][] scores = Scores(Trainers.Logistic(new() { Penalties = [(double)expected["penalty"]!] }), rows[..600], rows[600..605]);
        Signals.AssertNear(expected["probabilities"].Numbers(), scores.SelectMany(row => row), 2e-3);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void FastTree_learns_about_as_well_as_scikit_learns_booster(int classes)
    {
        JsonNode expected = Reference["trainers"]!
            .AsArray()
            .Single(known => (string)known!["trainer"]! == "boosted-trees" && (int)known["classes"]! == classes)!;
        Assert.InRange(
            Score(Trainers.BoostedTrees(new() { Engine = BoostingEngine.FastTree }), classes).Accuracy,
            (double)expected["accuracy"]! - 0.03,
            1
        );
    }

    [Fact]
    public void Without_LightGBM_the_default_falls_back_with_a_remark_and_a_demand_for_it_fails()
    {
        TrainingSet data = new(
            [
                [0],
                [1],
                [2],
                [3],
            ],
            [0, 0, 1, 1],
            [1, 1, 1, 1],
            ["a", "b", "c", "d"],
            2
        );
        Assert.Contains("fitted by FastTree", new BoostedTreesOptions().Train(data, 1, engineLoads: false).Remark);
        Assert.Throws<InvalidInputException>(() =>
            new BoostedTreesOptions { Engine = BoostingEngine.LightGbm }.Train(data, 1, engineLoads: false)
        );
    }

    [Fact]
    public void A_vote_is_the_weighted_mean_of_its_members_stock_ones_too()
    {
        Row[] rows = Table(3)[..300];
        IEstimator<ITransformer> key = _ml.Transforms.Conversion.MapValueToKey("Label");
        IEstimator<ITransformer> stock = Trainers.LbfgsMaximumEntropy(new() { NumberOfThreads = 1 });
        IEstimator<ITransformer> own = Trainers.Logistic(new() { Penalties = [1] });
        float[][] first = Scores(key.Append(stock), rows, rows);
        float[][] second = Scores(key.Append(own), rows, rows);
        Signals.AssertNear(
            first.SelectMany(row => row).Zip(second.SelectMany(row => row), (a, b) => (0.75 * a) + (0.25 * b)),
            Scores(key.Append(Trainers.Voting((stock, 3), (own, 1))), rows, rows).SelectMany(row => row),
            1e-5
        );
    }

    [Fact]
    public void Weights_and_balance_set_the_shares_in_a_leaf()
    {
        Row[] rows = [new() { Label = 0 }, new() { Label = 0 }, new() { Label = 1, Weight = 6 }];
        Assert.Equal(
            [0.25f, 0.75f],
            Scores(Trainers.ExtraTrees(new() { Balanced = false, ExampleWeightColumnName = "Weight" }), rows, rows)[0]
        );
        Assert.Equal([0.5f, 0.5f], Scores(Trainers.ExtraTrees(), rows, rows)[0]);
    }

    [Fact]
    public void One_seed_gives_one_model_at_any_number_of_threads()
    {
        Assert.Equal(Run(1, 1), Run(1, 3));
        Assert.NotEqual(Run(1, 1), Run(2, 1));

        static string Run(int seed, int threads)
        {
            MLContext ml = new(seed);
            ml.ConfigureEeg(new EegSettings { Threads = threads });
            return Output.Dump(
                Output.Of(ml, Pipeline.Load("voting").CreateEstimator(ml).Fit(ml.Data.LoadFromEnumerable(Input.People(6))), Input.Person(9))
            );
        }
    }

    [Fact]
    public void Folds_keep_subjects_whole_and_spread_each_class() =>
        Gen.Select(Gen.Int[2, 6], Gen.Int[1, 4].Array[12, 50], Gen.Int)
            .ForAll(100, plan =>
            {
                (int folds, int[] sizes, int seed) = plan;
                int[] people = [.. sizes.SelectMany((size, person) => Enumerable.Repeat(person, size))];
                int[] assigned = SubjectFolds.Assign(
                    [.. people.Select(person => $"s{person}")],
                    [.. people.Select(person => person % 2)],
                    folds,
                    seed
                );
                Assert.All(people.Zip(assigned).GroupBy(row => row.First), rows => Assert.Single(rows.Distinct()));
                Assert.All(people.Zip(assigned).GroupBy(row => row.First % 2), rows =>
                {
                    int[] counts = [.. rows.CountBy(row => row.Second).Select(count => count.Value)];
                    Assert.Equal(folds, counts.Length);
                    Assert.InRange(counts.Max() - counts.Min(), 0, sizes.Max());
                });
            });

    // As tests/reference/make.py builds it: 600 rows to learn from, and 2,000 to test on.
    private static Row[] Table(int classes)
    {
        double[] edges = classes switch
        {
            2 => [0.45],
            3 => [0.1, 0.6],
            _ => [-0.2, 0.05, 0.3, 0.5, 0.8],
        };
        return
        [
            .. Signals
                .Noise(2600 * 21, 3)
                .Chunk(21)
                .Select(x => new Row
                {
                    Features = x[..20],
                    Label = edges.Count(edge => x[0] + (2.0 * x[1] * x[2]) + Math.Abs(x[3]) - (0.5 * x[4]) + (0.5 * x[20]) > edge),
                }),
        ];
    }

    private float[][] Scores(IEstimator<ITransformer> trainer, Row[] train, Row[] test) =>
        [.. trainer.Fit(_ml.Data.LoadFromEnumerable(train)).Transform(_ml.Data.LoadFromEnumerable(test)).GetColumn<float[]>("Score")];

    private (double Accuracy, double LogLoss) Score(IEstimator<ITransformer> trainer, int classes)
    {
        Row[] rows = Table(classes);
        (float[] Scores, Row Row)[] tested = [.. Scores(trainer, rows[..600], rows[600..]).Zip(rows[600..])];
        return (
            tested.Average(row => row.Scores[row.Row.Label] == row.Scores.Max() ? 1 : 0),
            tested.Average(row => -Math.Log(Math.Max(row.Scores[row.Row.Label], 1e-15)))
        );
    }

    private sealed class Row
    {
        [VectorType(20)]
        public float[] Features { get; set; } = new float[20];

        public int Label { get; set; }

        public float Weight { get; set; } = 1;
    }
}
