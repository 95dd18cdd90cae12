namespace NeuroML.Tests;

public sealed class CalibrationTests
{
    private readonly MLContext _ml = new(seed: 1);

    [Fact]
    public void The_isotonic_curve_agrees_with_scikit_learn()
    {
        (float[] X, float[] Y) curve = Calibrator.Isotonic(
            Signals
                .Noise(60, 4)
                .Zip(Signals.Noise(60, 5), (x, other) => ((float)((Math.Round(20.0 * x) / 20) + 0.5), x + other > 0 ? 1.0 : 0))
        );
        Signals.AssertNear(
            Repository.Reference("learning")["isotonic"]!["values"].Numbers(),
            Enumerable.Range(-1, 40).Select(step => (float)Calibrator.Along(curve, step / 37f)),
            1e-5
        );
    }

    [Fact]
    public void The_temperature_undoes_log_odds_that_are_three_times_too_large()
    {
        double[] odds = [.. Signals.Noise(8000, 1).Select(value => 4.0 * value)];
        int[] labels = [.. odds.Zip(Signals.Noise(8000, 2), (own, draw) => draw + 0.5 < 1 / (1 + Math.Exp(-own)) ? 1 : 0)];
        Assert.Equal(
            3,
            Calibrator.Fit(CalibrationMethod.Temperature, [.. odds.Select(own => ScoreColumns.Softmax([0, 3 * own]))], labels).Temperature,
            0.2
        );
    }

    // The forest knows its training rows by heart, so a threshold from those would find far too few new ones.
    [Fact]
    public void A_threshold_gives_the_wanted_sensitivity_on_new_people()
    {
        (Input Row, Output Answer)[] sick =
        [
            .. Answers("{ method: none, class: b, sensitivity: 0.9 }").Where(pair => pair.Row.Label == "b"),
        ];
        Assert.InRange(sick.Average(pair => pair.Answer.Answer == "b" ? 1 : 0), 0.85, 0.95);
        Assert.InRange(sick.Average(pair => pair.Answer.Score[1] > 0.5 ? 1 : 0), 0.6, 0.8);
    }

    [Fact]
    public void Below_a_fitted_confidence_there_is_no_answer_and_the_rest_are_as_accurate_as_wanted()
    {
        ILookup<bool, (Input Row, Output Answer)> answered = Answers("{ min-accuracy: 0.85 }").ToLookup(pair => pair.Answer.Status == "ok");
        Assert.InRange(answered[true].Average(pair => pair.Answer.Answer == pair.Row.Label ? 1 : 0), 0.8, 0.9);
        Assert.NotEmpty(answered[false]);
        Assert.All(answered[false], pair =>
            Assert.Equal(
                ("", true, 1f),
                (pair.Answer.Answer, pair.Answer.Status.Contains("highest probability"), MathF.Round(pair.Answer.Score.Sum(), 4))
            )
        );
    }

    [Theory]
    [InlineData("extra-trees")]
    [InlineData("[pool, logistic]")]
    public void A_recording_unlike_the_training_data_gets_its_answer_and_a_warning(string model)
    {
        ITransformer fitted = Pipeline
            .Parse($"signal: {{ epoch: 2 }}\nfeatures: band-power\nmodel: {model}")
            .CreateEstimator(_ml)
            .Fit(_ml.Data.LoadFromEnumerable(Input.People(30)));
        Input person = Input.Person(40);
        Output[] answers = Output.Of(_ml, fitted, person, person with { Samples = [.. person.Samples.Select(value => 10 * value)] });
        Assert.Empty(answers[0].Warnings);
        Assert.Contains("unlike the training data", Assert.Single(answers[1].Warnings));
        Assert.NotEmpty(answers[1].Answer);
    }

    private static Input[] People(int count, int seed) =>
        [
            .. Signals
                .Noise(4 * count, seed)
                .Chunk(4)
                .Select(
                    (noise, i) =>
                        new Input
                        {
                            Values = [noise[0] + noise[1] + (0.4f * (i % 2)), noise[2] + noise[3] + (0.4f * (i % 2))],
                            Subject = $"s{i}",
                            Label = i % 2 == 0 ? "a" : "b",
                        }
                ),
        ];

    private IEnumerable<(Input Row, Output Answer)> Answers(string calibration)
    {
        using MemoryStream zip = new();
        Pipeline pipeline = Pipeline.Parse($"features: columns\nmodel: [{{ extra-trees: 60 }}, {{ calibrate: {calibration} }}]");
        new EegModel(_ml, pipeline.CreateEstimator(_ml).Fit(_ml.Data.LoadFromEnumerable(People(800, 1)))).Write(zip);
        return People(2000, 2).Zip(Output.Of(_ml, _ml.Model.Load(zip, out _), People(2000, 2)));
    }
}
