namespace NeuroML.Deep;

/// <summary>The value of each action in a state. It is too small to gain from a GPU, and stays on the CPU.</summary>
internal sealed class QNetwork : Layer
{
    private readonly int _inputs;
    private readonly Layer _body;
    private readonly Layer _actions;
    private readonly Layer? _value;

    private QNetwork(int inputs, bool duelling)
        : base("agent")
    {
        _inputs = inputs;
        register_module("body", _body = nn.Sequential(nn.Linear(inputs, 128), nn.ReLU(), nn.Linear(128, 64), nn.ReLU()));
        register_module("actions", _actions = nn.Linear(64, Episode.Actions));
        if (duelling)
        {
            register_module("value", _value = nn.Linear(64, 1));
        }
    }

    public static QNetwork Create(int inputs, bool duelling, int seed) => Libtorch.Seeded(seed, () => new QNetwork(inputs, duelling));

    public static QNetwork Read(BinaryReader reader, DqnOptions options)
    {
        QNetwork agent = Create(reader.ReadInt32(), options.Duelling, 0);
        Weights.Read(reader, agent, options);
        Weights.Freeze(agent);
        return agent;
    }

    public override Tensor forward(Tensor states)
    {
        Tensor hidden = _body.call(states);
        Tensor actions = _actions.call(hidden);
        return _value is null ? actions : _value.call(hidden).Plus(actions) - actions.mean([1], keepdim: true);
    }

    public int[] Best(float[][] states)
    {
        using DisposeScope scope = NewDisposeScope();
        using IDisposable quiet = no_grad();
        return F1.MostProbable(call(Tensors.Of(states)).Rows());
    }

    /// <summary>Takes the best action at each move.</summary>
    public Episode Play(Episode episode)
    {
        Libtorch.UseThreads(1);
        while (episode.MovesLeft > 0)
        {
            episode.Take(Best([episode.State()])[0]);
        }

        return episode;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(_inputs);
        Weights.Write(writer, this);
    }
}
