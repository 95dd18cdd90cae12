namespace NeuroML.Deep.Tests;

public sealed class ExplanationTests : Scratch
{
    private const string Bands = "signal: [average-reference, { epoch: 2 }]\nfeatures: { band-power: { measures: [log] } }\n";

    private readonly MLContext _ml = new(seed: 1);

    [Theory]
    [InlineData("dnn")]
    [InlineData("chtabnet")]
    [InlineData("gru-tcn")]
    [InlineData("tmn: { size: 16, width: 4 }")]
    [InlineData("ms-crnn: { filters: 2, units: 8 }")]
    [InlineData("eegnet")]
    [InlineData("shallow-convnet")]
    public void Integrated_Gradients_sum_to_the_change_in_output_and_follow_the_weights(string model)
    {
        string[] slots = TimeSteps.Spread(["A.x", "B.x", "C.x"], 64);
        TrainingSet data = new(
            [.. Signals.Noise(6 * slots.Length, 1).Chunk(slots.Length)],
            [0, 1, 2, 0, 1, 2],
            [1, 1, 1, 1, 1, 1],
            ["a", "b", "c", "d", "e", "f"],
            3
        )
        {
            Slots = slots,
        };
        FittedNetwork network = (FittedNetwork)
            ((NetworkOptions)Pipeline.Parse($"features: hjorth\nmodel: {{ {model} }}").Model[0] with { Epochs = 1 }).Train(data, 1);
        Formula.Fill(network.Module);
        foreach (float[] row in data.Rows)
        {
            double[] shares = network.IntegratedGradients(row);
            float[] from = network.Scores(network.Baseline);
            float[] to = network.Scores(row);
            Signals.AssertNear(
                to.Zip(from, (a, b) => a - b),
                to.Select((_, k) => (float)shares.Where((_, i) => i % 3 == k).Sum()),
                1e-4,
                0.02
            );
        }

        double[][] before = Maps();
        Formula.Fill(network.Module, shift: 1);
        Assert.All(before.Zip(Maps()), pair =>
            Assert.InRange(MathNet.Numerics.Statistics.Correlation.Pearson(pair.First, pair.Second), -1, 0.8)
        );

        double[][] Maps() =>
            [
                network.IntegratedGradients(data.Rows[0]),
                .. data
                    .Rows.SelectMany(row => network.Focus(row, 0))
                    .GroupBy(focus => focus.Kind)
                    .Select(same => same.SelectMany(focus => focus.ByChannel.Values.Concat(focus.ByTime.Select(at => at.Value))).ToArray()),
            ];
    }

    [Fact]
    public void Integrated_Gradients_match_a_closed_form()
    {
        // For σ(w·x) from 0, each feature's share is in proportion to its term.
        torch.Tensor weights = Libtorch.Seeded(1, () => torch.tensor(
                new float[,]
                {
                    { 0, 30 },
                    { 0, -10 },
                    { 0, 0 },
                }
            ));
        double[] shares = IntegratedGradients.Of(rows => rows.matmul(weights).softmax(1), torch.zeros(1, 3), torch.ones(1, 3));

        Signals.AssertNear([-0.75, 0.75, 0.25, -0.25, 0, 0], shares.Select(share => (float)share), 0, 0.01);
    }

    [Theory]
    [InlineData("tmn: { size: 32, width: 8, batch: 16, rate: 0.002, epochs: 16, validation: 0 }")]
    [InlineData("ms-crnn: { filters: 8, units: 8, batch: 16, rate: 0.002, epochs: 8, validation: 0 }")]
    public void Both_kinds_of_map_point_at_the_side_of_a_simulated_stroke(string network)
    {
        SimulationOptions strong = new() { Seconds = 10, Effect = 4 };
        EegInput[] people =
        [
            .. Enumerable
                .Range(0, 120)
                .Select(i => StrokeSimulator.Simulate(i, strong))
                .Where(own => own.Label != "hemorrhagic")
                .Select(own => EegInput.From(own.Recording, own.Subject, own.Label)),
        ];
        EegModel model = new(
            _ml,
            Pipeline.Parse($"{Bands}model: {{ {network} }}").CreateEstimator(_ml).Fit(_ml.Data.LoadFromEnumerable(people))
        );
        (string? Side, RecordingExplanation Why)[] found =
        [
            .. Enumerable
                .Range(40, 8)
                .Select(i => StrokeSimulator.Simulate(1 + (3 * i), strong))
                .Select(person =>
                {
                    StrokeSimulator.Write(PathOf("new.edf"), person);
                    return (person.Side, Why: _ml.ExplainEeg(model, Cohort.OfFiles([PathOf("new.edf")]), Cancellation));
                }),
        ];

        Assert.All(found.Select(own => own.Why), why =>
        {
            Assert.Equal(("ischemic", "Integrated Gradients"), (why.Class, why.Method));
            Assert.Equal([1, 3, 5, 7, 9], why.Focus[0].ByTime.Select(at => at.Seconds));
            Assert.Equal(
                why.Prediction.Probabilities["ischemic"] - why.Baseline["ischemic"],
                why.Focus[0].ByTime.Average(at => at.Value),
                0.02
            );
        });
        Assert.InRange(found.Average(own => Lead(own.Side, own.Why.ForClass["ischemic"].ByChannel)), 0.1, 1);
        Assert.InRange(found.Average(own => Lead(own.Side, own.Why.Focus.Single(focus => focus.Kind == "Grad-CAM").ByChannel)), 0.1, 1);

        // By how much of the map one side leads the other. Odd electrodes are on the left.
        static double Lead(string? side, IReadOnlyDictionary<string, double> map) =>
            map.Where(own => char.IsDigit(own.Key[^1])).Sum(own => own.Key[^1] % 2 == 1 == (side == "left") ? own.Value : -own.Value)
            / map.Values.Sum(Math.Abs);
    }
}
