using System.Numerics;

namespace NeuroML.Evaluation.Tests;

public sealed class ExplanationTests(ITestOutputHelper output) : Scratch
{
    private const int Width = 6;
    private const int Classes = 3;

    private readonly MLContext _ml = new(seed: 3);

    [Theory]
    [InlineData("extra-trees")]
    [InlineData("random-forest")]
    [InlineData("boosted-trees")]
    [InlineData("logistic")]
    public void Shap_values_match_brute_force(string trainer)
    {
        float[][] rows = [.. Signals.Noise(120 * Width, 1).Chunk(Width)];
        TrainingSet data = new(
            rows,
            [
                .. rows.Select(x =>
                    x[0] + (3 * x[1] * x[2]) > 0.2 ? 2
                    : x[3] > x[4] ? 1
                    : 0
                ),
            ],
            [.. rows.Select(_ => 1f)],
            [.. rows.Select((_, i) => $"{i}")],
            Classes
        );
        IMarginModel model = (IMarginModel)
            ((TrainerOptions)Pipeline.Parse($"features: columns\nmodel: {{ {trainer}: 10 }}").Model[0]).Train(data, 1);
        bool forest = model is TreeEnsemble { Output: TreeEnsemble.Combination.Average };
        foreach (float[][] pair in Signals.Noise(10 * Width, 2).Chunk(Width).Chunk(2))
        {
            double[] shares = new double[Width * Classes];
            Shapley.Add(model, pair[0], pair[1], 1, shares);
            double[] exact = BruteForce(pair, x => [.. model.Scores(x).Select(p => (double)p)]);
            Signals.AssertNear(
                forest ? exact : BruteForce(pair, x => model.Margins(x)),
                (forest ? shares : Shapley.OfMargins(model, pair[0], pair[1], Classes)).Select(value => (float)value),
                1e-6
            );
            Signals.AssertNear(Sums(exact), Sums(shares).Select(sum => (float)sum), 1e-6);
            Signals.AssertNear(exact, shares.Select(value => (float)value), 0.05);
        }

        static IEnumerable<double> Sums(double[] shares) =>
            Enumerable.Range(0, Classes).Select(k => shares.Where((_, i) => i % Classes == k).Sum());
    }

    [Theory]
    [InlineData("{ voting: { members: [{ extra-trees: 20 }, { boosted-trees: 20 }, logistic], weights: [1, 2, 3] } }")]
    [InlineData("[{ pool: [mean, std] }, { boosted-trees: { rounds: 20, engine: fast-tree } }]")]
    public void Shap_values_sum_to_the_prediction_of_a_saved_model(string model)
    {
        StrokeSimulator.WriteCohort(Folder, new() { Subjects = 15, Seconds = 8 }, cancellation: Cancellation);
        Pipeline pipeline = Pipeline.Parse(
            $"signal: {{ epoch: 2 }}\nfeatures: [{{ band-power: log }}, asymmetry, ratios, {{ topomap: 4 }}, scale]\nmodel: {model}"
        );
        new EegModel(_ml, pipeline.CreateEstimator(_ml).Fit(_ml.Data.LoadEegCohort(Folder))).Save(PathOf("model.zip"));
        RecordingExplanation explanation = _ml.ExplainEeg(
            EegModel.Load(_ml, PathOf("model.zip")),
            Cohort.OfFiles([PathOf("sim-002.edf")]),
            Cancellation
        );
        Assert.All(explanation.ForClass, own =>
            Assert.All([own.Value.ByFeature, own.Value.ByChannel, own.Value.ByBand], sums =>
                Assert.Equal(explanation.Prediction.Probabilities[own.Key], explanation.Baseline[own.Key] + sums.Values.Sum(), 1e-5)
            )
        );
    }

    [Theory]
    [InlineData("left", -1)]
    [InlineData("right", 1)]
    public void On_one_sided_strokes_it_points_at_that_side_and_at_the_slow_bands(string side, int sign)
    {
        StrokeSimulator.WriteCohort(Folder, new() { Subjects = 120, Seconds = 15 }, cancellation: Cancellation);
        File.WriteAllLines(
            PathOf("one.csv"),
            File.ReadLines(PathOf("cohort.csv")).Where((line, i) => i == 0 || line.Contains("healthy") || line.Contains($"ischemic,{side}"))
        );
        TrainingResult result = _ml.TrainEeg(
            Cohort.Load(PathOf("one.csv")),
            Pipeline.Load("voting"),
            new() { Repeats = 1 },
            new() { Audit = false },
            cancellation: Cancellation
        );
        StrokeSimulator.Write(PathOf("new.edf"), StrokeSimulator.Simulate(sign < 0 ? 133 : 130, new() { Seconds = 15 }));
        Attribution one = _ml.ExplainEeg(result.Model, Cohort.OfFiles([PathOf("new.edf")]), Cancellation).ForClass["ischemic"];
        Attribution all = result.Explanation!.ForClass["ischemic"];
        foreach (
            (IReadOnlyDictionary<string, double> channels, IReadOnlyDictionary<string, double> bands) in new[]
            {
                (one.ByChannel, one.ByBand),
                (all.ByChannel, all.ByBand),
                (result.Explanation.PermutationByChannel, result.Explanation.PermutationByBand),
            }
        )
        {
            double Side(int which) =>
                channels
                    .Where(channel => Math.Sign(Math.Round(all.Sums.Positions[channel.Key].X, 3)) == which)
                    .Sum(channel => channel.Value);
            output.WriteLine(
                $"That side {Side(sign):0.000}, the other {Side(-sign):0.000}; "
                    + $"{string.Join(", ", bands.Select(band => $"{band.Key} {band.Value:0.000}"))}"
            );
            Assert.True(Side(sign) > Side(-sign) && sign * all.Sums.Positions[channels.MaxBy(channel => channel.Value).Key].X > 0);
            Assert.True(bands["delta"] + bands["theta"] > bands["alpha"] + bands["beta"] + bands["gamma"]);
        }
    }

    // Shapley's definition: each feature's mean gain over every set of the others.
    private static double[] BruteForce(float[][] pair, Func<float[], double[]> model)
    {
        double[][] values =
        [
            .. Enumerable
                .Range(0, 1 << Width)
                .Select(set => model([.. Enumerable.Range(0, Width).Select(f => pair[1 - ((set >> f) & 1)][f])])),
        ];
        return
        [
            .. Enumerable
                .Range(0, Width * Classes)
                .Select(i => (Bit: 1 << (i / Classes), Class: i % Classes))
                .Select(own =>
                    Enumerable
                        .Range(0, 1 << Width)
                        .Where(set => (set & own.Bit) == 0)
                        .Sum(set =>
                            (values[set | own.Bit][own.Class] - values[set][own.Class])
                            / Width
                            / MathNet.Numerics.SpecialFunctions.Binomial(Width - 1, BitOperations.PopCount((uint)set))
                        )
                ),
        ];
    }
}
