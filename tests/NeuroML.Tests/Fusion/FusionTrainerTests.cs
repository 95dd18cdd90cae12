using System.Text.Json.Nodes;
using CsCheck;

namespace NeuroML.Tests;

public sealed class FusionTrainerTests
{
    private const int Width = 40;

    private static readonly JsonNode Reference = Repository.Reference("fusion");

    private static readonly string[] ThreeFamilies =
    [
        .. Enumerable
            .Range(0, Width)
            .Select(f => $"C{f}.{(f < 4 ? "few" : f < 16 ? "some" : "many")}"),
    ];

    // The reference refits without each subject, where the trainer uses a closed form. One test row lies far outside in one view.
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void It_gives_the_probabilities_of_scikit_learns_ridge_fits_averaged_by_their_evidence(int classes)
    {
        TrainingSet table = Table(66, classes, row => Math.Min(row / 2 % 5, classes - 1), seed: 4, effect: 0.3f) with
        {
            Slots = ThreeFamilies,
        };
        System.Numerics.Tensors.TensorPrimitives.Add(table.Rows[63].AsSpan(4..16), 3, table.Rows[63].AsSpan(4..16));
        FusionOptions options = new() { Weights = new Dictionary<string, double> { ["some"] = 2 } };
        IScorer model = options.Train(table.Where(row => row < 60), seed: 1);

        JsonNode expected = Reference["trainer"]![classes - 2]!;
        Signals.AssertNear(expected["probabilities"].Numbers(), table.Rows[60..].SelectMany(row => model.Scores(row)), 1e-4);
    }

    // Which penalty of the path wins depends on the held-out subjects. A temperature scales the scores, so they are compared as ratios.
    [Fact]
    public void With_many_rows_it_solves_the_same_ridge_regression_on_any_number_of_threads()
    {
        TrainingSet table = Table(906, 2, row => row % 2, seed: 6, effect: 0.1f);
        double[] scores = ScoresOn(threads: 1);
        double[][] path = [.. Reference["large_trainer"]!.AsArray().Select(fit => fit.Numbers())];

        Assert.InRange(
            path.Min(fit => fit.Zip(scores, (a, b) => Math.Abs((a / fit.Sum(Math.Abs)) - (b / scores.Sum(Math.Abs)))).Max()),
            0,
            3e-4
        );
        Assert.Equal(scores, ScoresOn(threads: 3));

        double[] ScoresOn(int threads)
        {
            MLContext ml = new();
            ml.ConfigureEeg(new() { Threads = threads });
            IScorer model = Workspace.Of(ml).Run(() => new FusionOptions().Train(table.Where(row => row < 900), 1), default);
            return [.. table.Rows[900..].Select(row => ((IMarginModel)model).Margins(row)).Select(margins => margins[0] - margins[1])];
        }
    }

    // Two unit Gaussians 2 apart allow an accuracy of Φ(1) = 0.84, and their log-odds are 2x.
    [Theory]
    [InlineData(500)]
    [InlineData(4000)]
    public void One_feature_is_enough_and_a_larger_value_never_gets_a_lower_probability(int rows)
    {
        float[][] features =
        [
            .. Signals
                .Noise(rows, 2)
                .Select(
                    (draw, row) =>
                        new[] { (float)MathNet.Numerics.Distributions.Normal.InvCDF((2 * (row % 2)) - 1, 1, 0.5 + (0.9999 * draw)) }
                ),
        ];
        IScorer model = new FusionOptions().Train(Table(rows, 2, row => row % 2, 0, 0) with { Rows = features }, 1);
        float[] rising = [.. Enumerable.Range(-40, 81).Select(step => model.Scores([step / 4f])[1])];

        Assert.Equal(rising.Order(), rising);
        Assert.Equal(1 / (1 + Math.Exp(-2)), model.Scores([1])[1], 0.05);
        Assert.Equal(0.5, model.Scores([0])[1], 0.05);
    }

    [Fact]
    public void The_units_of_the_features_do_not_matter() =>
        Gen.Int[0, 1000]
            .ForAll(
                5,
                seed =>
                {
                    TrainingSet table = Table(40, 2, row => row % 2, seed, 0.3f) with { Slots = ThreeFamilies };
                    TrainingSet converted = table with
                    {
                        Rows = Array.ConvertAll(table.Rows, row => row.Select((value, f) => MathF.ScaleB(value + 3, f - 20)).ToArray()),
                    };
                    Signals.AssertNear(Answers(table), Answers(converted), 1e-3);

                    static float[] Answers(TrainingSet data) =>
                        new FusionOptions().Train(data.Where(row => row > 0), 1).Scores(data.Rows[0]);
                }
            );

    [Fact]
    public void A_saved_model_does_not_grow_with_its_training_rows()
    {
        Assert.Equal(SavedBytes(20), SavedBytes(200));

        static long SavedBytes(int rows)
        {
            TrainingSet table = Table(rows, 2, row => row % 2, 1, 0.3f);
            using MemoryStream stream = new();
            FittedScorer.Of(new FusionOptions().Train(table, 1), new float[Width], table).Write(new BinaryWriter(stream));
            return stream.Length;
        }
    }

    [Fact]
    public void A_class_without_rows_is_never_the_answer()
    {
        TrainingSet table = Table(30, 3, row => 2 * (row % 2), 1, 0.3f);
        IScorer model = new FusionOptions().Train(table, 1);
        Assert.All(table.Rows, row => Assert.InRange(model.Scores(row)[1], 0, 1e-20));
    }

    [Fact]
    public void Features_join_the_first_view_that_lists_them_and_otherwise_their_family()
    {
        TrainingSet table = Table(4, 2, row => row % 2, 1, 0) with
        {
            Slots = ["age", "O1.psd.1Hz", "O1.psd.2Hz", "a.b.psd.1Hz", "O1.psd.3Hz", "Sepal.Length", "x.1", "x.2", "x.3", "O2.psd.1Hz"],
            Layout = new SignalLayout(["O1", "O2", "a.b"], 100, [null, null, null]),
        };
        Assert.Equal(
            ["person", "psd", "psd", "psd", "psd", "other", "other", "other", "other", "right"],
            ViewAssignment.Of(table, [new("person", ["AGE"]), new("right", ["O2.*", "age"])])
        );
        Assert.Contains(
            "the view 'left' lists 'O3.*', which is no feature",
            Assert.Throws<InvalidInputException>(() => ViewAssignment.Of(table, [new("left", ["O3.*"])])).Message
        );
    }

    [Fact]
    public void Named_views_survive_a_pipeline_file()
    {
        string written = Pipeline
            .Parse("features: columns\nmodel: { fusion: { views: { 'a, b': ['O1.*', age], c: sex }, weights: { c: 0.5 } } }")
            .ToYaml();
        FusionOptions options = Assert.IsType<FusionOptions>(Pipeline.Parse(written).Trainer);
        Assert.Equal(["a, b: O1.* age", "c: sex"], options.Views!.Select(view => $"{view.Name}: {string.Join(' ', view.Features)}"));
        Assert.Equal(0.5, options.Weights!["c"]);
    }

    [Fact]
    public void A_weight_that_cannot_be_used_is_refused()
    {
        FusionOptions options = new() { Weights = new Dictionary<string, double> { ["fwe"] = 2 } };
        TrainingSet table = Table(10, 2, row => row % 2, 1, 0) with { Slots = ThreeFamilies };
        Assert.Contains("the views are: few, some, many", Assert.Throws<InvalidInputException>(() => options.Train(table, 1)).Message);
        Assert.Contains(
            "must be above 0",
            Assert.Throws<InvalidInputException>(() => Pipeline.Parse("features: psd\nmodel: { fusion: { weights: { psd: 0 } } }")).Message
        );
    }

    [Theory]
    [InlineData(1, 20)]
    [InlineData(2, 3)]
    [InlineData(10, 3)]
    public void The_preset_tells_simulated_patients_apart_with_few_channels_and_seconds(int channels, double seconds)
    {
        MLContext ml = new(seed: 1);
        Input[] people =
        [
            .. Enumerable
                .Range(0, 50)
                .Select(person => new Input
                {
                    Samples = SimulatedEeg.Person(person, person % 2 == 1, seconds, channels),
                    SampleRate = SimulatedEeg.Rate,
                    Channels = SimulatedEeg.Channels[..channels],
                    Subject = $"s{person}",
                    Label = person % 2 == 1 ? "patient" : "control",
                }),
        ];
        ITransformer model = Pipeline.Load("fusion").CreateEstimator(ml).Fit(ml.Data.LoadFromEnumerable(people[..30]));
        Assert.InRange(Output.Of(ml, model, people[30..]).Zip(people[30..]).Count(pair => pair.First.Answer == pair.Second.Label), 17, 20);
    }

    // Each subject has two rows. tests/reference/make_fusion.py builds the same.
    private static TrainingSet Table(int rows, int classes, Func<int, int> label, int seed, float effect) =>
        new(
            [
                .. Signals
                    .Noise(rows * Width, seed)
                    .Select((value, i) => value + (i % Width % 7 == label(i / Width) ? effect : 0))
                    .Chunk(Width),
            ],
            [.. Enumerable.Range(0, rows).Select(label)],
            [.. Enumerable.Repeat(1f, rows)],
            [.. Enumerable.Range(0, rows).Select(row => $"s{row / 2}")],
            classes
        );
}
