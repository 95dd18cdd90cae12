using System.Text.Json.Nodes;

namespace NeuroML.Deep.Tests;

public sealed class ParityTests
{
    private static readonly JsonObject PyTorch = Repository.Reference("networks").AsObject();

    public static TheoryData<string> Networks => [.. PyTorch.Where(entry => entry.Value!["logits"] is not null).Select(entry => entry.Key)];

    [Theory]
    [MemberData(nameof(Networks))]
    public void With_the_same_weights_a_network_gives_what_PyTorch_gives(string model)
    {
        int[] shape = [.. PyTorch[model]!["shape"].Numbers().Select(size => (int)size)];
        Layer module = Formula.Fill(Create(model, shape));
        torch.Tensor rows = 4 * torch.tensor(Signals.Noise(2 * shape[0] * shape[1] * shape[2], 1), [2, shape[0], shape[1], shape[2]]);

        Assert.Equal((long)PyTorch[model]!["weights"]!, module.parameters().Sum(weight => weight.numel()));
        Signals.AssertNear(PyTorch[model]!["logits"].Numbers(), module.call(module is QNetwork ? rows.flatten(1) : rows).Values(), 1e-4);
    }

    [Fact]
    public void The_networks_have_their_papers_sizes()
    {
        Assert.Equal(100_483, Create("transformer", [19, 1, 1]).parameters().Sum(weight => weight.numel()));
        Assert.InRange(Create("tmn", [19, 7, 1]).parameters().Sum(weight => weight.numel()), 2.05e6, 2.2e6);
    }

    [Theory]
    [InlineData("adam, plateau", NetworkOptimizer.Adam, RateSchedule.Plateau, 0.5)]
    [InlineData("adam-w, cosine", NetworkOptimizer.AdamW, RateSchedule.Cosine, 0.1)]
    public void The_loop_takes_the_steps_that_PyTorch_takes(string name, NetworkOptimizer optimizer, RateSchedule schedule, double decay)
    {
        int[] labels = [.. Enumerable.Repeat((int[])[0, 0, 0, 1, 1, 2], 4).SelectMany(some => some)];
        TrainingSet data = new(
            [.. Signals.Noise(120, 2).Chunk(5)],
            labels,
            [.. labels.Select(_ => 1f)],
            [.. labels.Select((_, row) => $"{row}")],
            3
        )
        {
            Slots = ["a", "b", "c", "d", "e"],
        };
        OwnNetwork options = new()
        {
            Epochs = 30,
            Validation = 0,
            Optimizer = optimizer,
            Schedule = schedule,
            WeightDecay = decay,
            LearningRate = 0.1,
            Clip = 0.2,
            LabelSmoothing = 0.1,
        };

        LearningCurve curve = ((INetwork)options.Train(data, 1)).Curve!;

        Signals.AssertNear(PyTorch[name]!["losses"].Numbers(), curve.Epochs.Select(epoch => (float)epoch.TrainingLoss), 1e-4);
        Signals.AssertNear(PyTorch[name]!["rates"].Numbers(), curve.Epochs.Select(epoch => (float)epoch.LearningRate), 1e-7);
        Assert.True(curve.Epochs[^1].LearningRate < 0.1);
    }

    private static Layer Create(string model, int[] shape) =>
        Pipeline.Parse($"features: hjorth\nmodel: [{(model.StartsWith("dqn", StringComparison.Ordinal) ? "dnn, " : "")}{model}]").Model[
            ^1
        ] switch
        {
            DqnOptions agent => QNetwork.Create(shape[0], agent.Duelling, 1),
            var stage => Libtorch.Seeded(1, () => ((NetworkOptions)stage).Create(new(Names(shape[0]), Names(shape[1]), shape[2], 3))),
        };

    private static string[] Names(int count) => [.. Enumerable.Range(0, count).Select(i => $"{i}")];
}
