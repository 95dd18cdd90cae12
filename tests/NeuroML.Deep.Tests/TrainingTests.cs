namespace NeuroML.Deep.Tests;

public sealed class TrainingTests : Scratch
{
    private static readonly Input[] People = Input.People(10);

    private readonly MLContext _ml = new(seed: 1);

    [Fact]
    public void Early_stopping_keeps_the_best_epoch_and_judges_on_other_subjects()
    {
        // The labels follow the subjects and nothing else, so a network that met its judges would do well on them.
        int[] subjects = [.. Enumerable.Range(0, 200).Select(row => row / 10)];
        float[][] people = [.. Signals.Noise(600, 1).Chunk(30)];
        TrainingSet data = new(
            [.. subjects.Zip(Signals.Noise(6000, 2).Chunk(30), (own, noise) => people[own].Zip(noise, (a, b) => a + (0.1f * b)).ToArray())],
            [.. subjects.Select(own => own % 2)],
            [.. subjects.Select(_ => 1f)],
            [.. subjects.Select(own => $"{own}")],
            2
        )
        {
            Slots = [.. Enumerable.Repeat("", 30)],
        };
        INetwork network = (INetwork)new DnnOptions { Patience = 5, Balanced = false }.Train(data, 3);
        LearningCurve curve = network.Curve!;
        TrainingSet held = data.Validated(0.2, 3).Validation!;

        Assert.Equal(curve.Kept + 5, curve.Epochs.Count);
        Assert.InRange(curve.Epochs[^1].ValidationLoss / curve.Epochs[^1].TrainingLoss, 3, 1e6);
        Assert.Equal(
            curve.Epochs.Min(epoch => epoch.ValidationLoss),
            network.Scores(held.Rows).Zip(held.Labels).Average(row => -Math.Log(row.First[row.Second])),
            1e-4
        );
    }

    [Fact]
    public void No_tensor_outlives_its_epoch()
    {
        List<long> live = [];
        Fit(
            new ChTabNetOptions
            {
                Width = 8,
                Layers = 1,
                Epochs = 100,
                Patience = 100,
                Progress = new Relay(_ => live.Add(DisposeScopeManager.Statistics.ThreadTotalLiveCount)),
            }
        );

        Assert.Equal(100, live.Count);
        Assert.Single(live.Skip(1).Distinct());
    }

    [Fact]
    public void A_users_module_is_saved_and_answers_alike_from_several_threads()
    {
        ITransformer model = Fit(new OwnNetwork { Epochs = 20, LearningRate = 0.05 });
        new EegModel(_ml, model).Save(PathOf("own.zip"));
        ITransformer loaded = new MLContext().Model.Load(PathOf("own.zip"), out _);
        Input[] newcomers = [Input.Person(20), Input.Person(21)];
        Output[] expected = Output.Of(_ml, model, newcomers);

        Assert.Equal(["a", "b"], expected.Select(row => row.Answer));
        Parallel.For(0, 16, new() { MaxDegreeOfParallelism = 8 }, i =>
            Assert.Equal(expected[i % 2].Score, Output.Of(new MLContext(), loaded, newcomers[i % 2])[0].Score)
        );
    }

    [Fact]
    public void Networks_that_train_side_by_side_give_what_they_give_alone()
    {
        GruTcnOptions options = new() { Epochs = 3, Width = 8 };
        float[] Scores() => Output.Of(_ml, Fit(options), Input.Person(20))[0].Score;
        float[] alone = new Compute(1, 0, Cancellation).Run(Scores);

        Assert.All(new Compute(4, 0, Cancellation).Map(4, _ => Scores()), scores => Assert.Equal(alone, scores));
    }

    [Fact]
    public void Faults_stop_with_their_cause()
    {
        Assert.Contains("became NaN in epoch 1", Refusal(new OwnNetwork { Gain = double.NaN }));
        Assert.Contains("one logit for each row and each of the 2 classes", Refusal(new OwnNetwork { Outputs = 5 }));
        Assert.Contains("features: [samples]", Refusal(new EegNetOptions()));
        (_ml.GpuDeviceId, _ml.FallbackToCpu) = (99, false);
        Assert.Contains("Choose the CPU", Refusal(new DnnOptions()));

        string Refusal(NetworkOptions options) => Assert.Throws<InvalidInputException>(() => Fit(options)).Message;
    }

    [Fact]
    public void A_missing_GPU_gives_way_to_the_CPU_with_a_warning_if_the_context_allows()
    {
        List<string> log = [];
        (_ml.GpuDeviceId, _ml.FallbackToCpu) = (99, true);
        _ml.Log += (_, line) => log.Add(line.Message);

        Assert.Equal("ok", Output.Of(_ml, Fit(new DnnOptions { Epochs = 1 }), People[0])[0].Status);
        Assert.Contains(log, line => line.Contains("The CPU stands in", StringComparison.Ordinal));
    }

    [Fact]
    public void Cancelling_ends_the_fit_within_the_epoch()
    {
        using CancellationTokenSource stop = new();
        int last = 0;
        Assert.Throws<OperationCanceledException>(() =>
            Fit(new DnnOptions { Cancellation = stop.Token, Progress = new Relay(epoch => (stop, last = epoch.Number).stop.Cancel()) })
        );
        Assert.Equal(1, last);
    }

    [Theory]
    [InlineData("kernels: []")]
    [InlineData("kernels: [3]")]
    [InlineData("units: 0")]
    [InlineData("attention: false")]
    public void MS_CRNN_learns_without_any_one_part(string part)
    {
        Pipeline pipeline = Pipeline.Parse(
            $"signal: {{ epoch: 2 }}\nfeatures: {{ wavelet-packets: {{ steps: 4 }} }}\nmodel: {{ ms-crnn: {{ filters: 2, epochs: "
                + $"10, batch: 8, validation: 0, {part} }} }}"
        );

        Assert.Equal(
            ["a", "b"],
            Output
                .Of(_ml, pipeline.CreateEstimator(_ml).Fit(_ml.Data.LoadFromEnumerable(People)), Input.Person(20), Input.Person(21))
                .Select(row => row.Answer)
        );
    }

    private TransformerChain<ITransformer> Fit(NetworkOptions options)
    {
        EegCatalog eeg = _ml.Transforms.Eeg();
        return eeg.Conform()
            .Append(eeg.Epoch(5))
            .Append(eeg.Hjorth())
            .Append(eeg.PerEpoch(_ml.MulticlassClassification.Trainers.Network(options)))
            .Fit(_ml.Data.LoadFromEnumerable(People));
    }

    private sealed class Relay(Action<LearningEpoch> report) : IProgress<LearningEpoch>
    {
        public void Report(LearningEpoch value) => report(value);
    }
}
