using CsCheck;

namespace NeuroML.Tests;

public sealed class RegressionModelTests : Scratch
{
    private const string Small = "signal: [epoch: 2]\nfeatures: [band-power]\n";

    private readonly MLContext _ml = new(seed: 1);

    public static TheoryData<string> CorePresets => ["clean", "fusion", "linear", "minirocket", "riemann", "voting"];

    [Theory]
    [MemberData(nameof(CorePresets))]
    public void A_presets_regression_form_is_written_and_read_back(string name)
    {
        Pipeline regression = Pipeline.Load(name).ForTask(PredictionTask.Regression);
        string written = regression.ToYaml();

        Assert.Contains("task: regression", written);
        Assert.DoesNotContain("logistic", written);
        Assert.DoesNotContain("balanced: true", written);
        Assert.Equal(written, Pipeline.Parse(written).ToYaml());
        Assert.Equal(Pipeline.Load(name).Trainer!.Id, regression.ForTask(PredictionTask.Classification).Trainer!.Id);
    }

    [Fact]
    public void Converting_says_what_it_replaced_and_left_out()
    {
        Pipeline converted = Pipeline
            .Parse(Small + "model: [pool, smote, consensus: [logistic, boosted-trees: { balanced: true }], calibrate]")
            .ForTask(PredictionTask.Regression);

        Assert.Equal(["pool", "voting"], converted.Model.Select(stage => stage.Id));
        Assert.Equal(
            [
                "`smote` is not for regression, so it is left out.",
                "`consensus` is not for regression, so `voting` takes its place.",
                "`logistic` is not for regression, so `ridge` takes its place.",
                "`balanced` of `boosted-trees` is not for regression, so it is reset.",
                "`calibrate` is not for regression, so it is left out.",
            ],
            converted.TaskChanges
        );
    }

    [Theory]
    [InlineData("task: regression\nmodel: logistic", "line 4: `logistic` is not for regression. Use `ridge`.")]
    [InlineData("task: classification\nmodel: ridge", "line 4: `ridge` is not for classification. Use `logistic`.")]
    [InlineData("model: [ridge, calibrate]", "line 3: `calibrate` is not for regression.")]
    [InlineData("model: { voting: [ridge, logistic] }", "line 3: `logistic` is not for regression.")]
    [InlineData("task: regresion\nmodel: ridge", "Did you mean `regression`?")]
    public void A_file_that_mixes_the_tasks_is_refused_at_its_line(string model, string expected) =>
        Assert.Contains(expected, Assert.Throws<InvalidInputException>(() => Pipeline.Parse(Small + model)).Message);

    [Theory]
    [InlineData(Small + "model: [pool, ridge, interval]")]
    [InlineData("signal: [epoch: 2]\nfeatures: [band-power, select-features: 20]\nmodel: [extra-trees: 20, interval]")]
    [InlineData(
        "model: interval\nensemble:\n- { features: band-power, model: [pool, fusion] }\n- { weight: 2, features: hjorth, model: ridge }"
    )]
    public void A_saved_regression_gives_values_with_limits_and_no_value_for_a_dead_recording(string yaml)
    {
        Pipeline pipeline = Pipeline.Parse(Pipeline.Parse(yaml).ToYaml());
        new EegModel(_ml, pipeline.CreateEstimator(_ml).Fit(Amplitudes(16))).Save(PathOf("model.zip"));
        Input person = Input.Person(30, seconds: 4);
        EdfWriter.Write(PathOf("usual.edf"), new Recording(Scaled(person, 2), Input.Rate, Input.Montage));
        EdfWriter.Write(PathOf("loud.edf"), new Recording(Scaled(person, 60), Input.Rate, Input.Montage));
        EdfWriter.Write(PathOf("dead.edf"), new Recording(Scaled(person, 0), Input.Rate, Input.Montage));

        EegModel model = EegModel.Load(new MLContext(), PathOf("model.zip"));
        Cohort files = Cohort.OfFiles([PathOf("usual.edf"), PathOf("loud.edf"), PathOf("dead.edf")]);
        IReadOnlyList<EegPrediction> answers = model.Predict(files, cancellation: TestContext.Current.CancellationToken);

        Assert.Equal(PredictionTask.Regression, model.Task);
        Assert.Equal(20, answers[0].Value!.Value, 3.0);
        Assert.Equal(answers[0].Value!.Value - model.Interval!.HalfWidth, answers[0].Low!.Value, 1e-4);
        Assert.Equal(answers[0].Value!.Value + model.Interval.HalfWidth, answers[0].High!.Value, 1e-4);
        Assert.Contains(answers[1].Warnings, warning => warning.Contains("unlike the training data"));
        Assert.False(answers[2].HasAnswer);
        Assert.Null(answers[2].Low);
        Assert.StartsWith("no answer: ", answers[2].Status);
    }

    [Fact]
    public void An_attached_interval_reaches_the_card_and_a_prediction_engine_and_replaces_the_last_one()
    {
        EegModel plain = new(_ml, Pipeline.Parse(Small + "model: [pool, ridge]").CreateEstimator(_ml).Fit(Amplitudes(6)));
        EegModel model = plain.WithInterval(new PredictionInterval(0.5, 9)).WithInterval(new PredictionInterval(0.9, 2));
        using var engine = _ml.Model.CreatePredictionEngine<Input, EegValuePrediction>(model.Transformer);
        EegValuePrediction answer = engine.Predict(Input.Person(30));

        Assert.Null(plain.Interval);
        Assert.Equal(2, (double)model.Card["interval"]!["half_width"]!);
        Assert.Equal(4, answer.High - answer.Low, 1e-4);
        Assert.Throws<InvalidInputException>(() => plain.WithInterval(new PredictionInterval(90, 2)));
    }

    // By exchangeability, the k-th smallest of n errors covers a new one with the probability k / (n + 1).
    [Theory]
    [InlineData(8, null)]
    [InlineData(9, 9)]
    [InlineData(19, 18)]
    [InlineData(50, 46)]
    public void An_interval_takes_the_conformal_rank(int subjects, int? rank)
    {
        IEnumerable<HeldOutError> errors = Enumerable.Range(1, subjects).Select(i => new HeldOutError($"s{i}", i % 2 == 0 ? i : -i));
        Assert.Equal(rank, PredictionInterval.FromErrors(errors)?.HalfWidth);
    }

    [Fact]
    public void Repeating_a_subjects_error_does_not_change_an_interval() =>
        Gen.Select(Gen.Double[-5, 5], Gen.Int[1, 7])
            .Array[9, 40]
            .ForAll(50, subjects =>
            {
                HeldOutError[] once = [.. subjects.Select((subject, i) => new HeldOutError($"s{i}", subject.Item1))];
                IEnumerable<HeldOutError> repeated = once.SelectMany((error, i) => Enumerable.Repeat(error, subjects[i].Item2));
                Assert.Equal(PredictionInterval.FromErrors(once), PredictionInterval.FromErrors(repeated));
            });

    [Fact]
    public void Strata_are_quantiles_that_keep_equal_targets_together()
    {
        Assert.Equal([3, 0, 1, 2, 0, 3, 1, 2], SubjectFolds.Strata([8, 1, 3, 5, 2, 7, 4, 6]));
        Assert.Equal([0, 0, 1, 1, 1, 1, 1, 1], SubjectFolds.Strata([10, 20, 30, 30, 30, 30, 30, 30]));
    }

    private static float[] Scaled(Input person, double gain) => Array.ConvertAll(person.Samples, value => (float)(gain * value));

    // The label is ten times the recording's gain, which runs from 1 to 3.
    private IDataView Amplitudes(int count) =>
        _ml.Data.LoadFromEnumerable(
            Enumerable
                .Range(0, count)
                .Select(i =>
                {
                    Input person = Input.Person(2 * i, seconds: 4);
                    double gain = 1 + (2.0 * i / (count - 1));
                    return person with { Samples = Scaled(person, gain), Label = FormattableString.Invariant($"{10 * gain}") };
                })
                .ToArray()
        );
}
