namespace NeuroML.Deep;

/// <summary>A module with the scaling and the arrangement of its input.</summary>
/// <remarks>
/// It scores on one thread, so that its answers do not depend on the machine's count. Recordings are scored side by side instead.
/// </remarks>
internal sealed class FittedNetwork : INetwork
{
    private readonly NetworkOptions _options;
    private readonly InputGrid _grid;
    private readonly InputScale _scale;
    private readonly Device _device;
    private readonly Tensor? _sources;

    // It is null for classes.
    private TargetScale? _targetScale;

    public FittedNetwork(NetworkOptions options, InputGrid grid, InputScale scale, Device device, int seed)
    {
        _options = options;
        _grid = grid;
        _scale = scale;
        _device = device;
        Module = Libtorch.Seeded(seed, () => options.Create(grid.Input)).to(device);
        _sources = grid.Sources.SequenceEqual(Enumerable.Range(0, scale.Means.Length))
            ? null
            : tensor(grid.Sources, ScalarType.Int64).DetachFromDisposeScope();
    }

    public Layer Module { get; }

    public PredictionTask Task => _options.Task;

    public float[] Baseline => _scale.Means;

    public LearningCurve? Curve { get; private set; }

    public string? Remark { get; private set; }

    public static FittedNetwork Read(BinaryReader reader, NetworkOptions options, Device device)
    {
        FittedNetwork network = new(options, InputGrid.Read(reader), InputScale.Read(reader), device, 0);
        Weights.Read(reader, network.Module, options);
        Weights.Freeze(network.Module);
        network._targetScale = options.Task == PredictionTask.Regression ? TargetScale.Read(reader) : null;
        return network;
    }

    public void Train(TrainingSet rows, TrainingSet? validation, int seed)
    {
        Libtorch.UseThreads(Compute.Current.ThreadCount);
        using DisposeScope scope = NewDisposeScope();
        _targetScale = rows.Task == PredictionTask.Regression ? TargetScale.Of(rows) : null;
        Examples training = Prepare(rows);
        Examples? held = validation is null ? null : Prepare(validation);
        TrainingLoop loop = new(_options, Module, _device, _grid.Input.Classes);

        // NeuroML's own networks draw their dropout from a generator of their own, and so can train side by side.
        Curve =
            Module is Network builtIn && _device.type == DeviceType.CPU
                ? builtIn.Seeded(seed, () => loop.Run(training, held, seed))
                : Libtorch.Seeded(seed, () => loop.Run(training, held, seed));
        Weights.Freeze(Module);
        Remark =
            validation is null && _options.Validation > 0
                ? $"`{_options.Id}` had too few subjects to hold some out, so it trained for all its epochs."
                : null;
    }

    public float[] Scores(ReadOnlySpan<float> features) => Scores([features.ToArray()])[0];

    public float[][] Scores(float[][] rows)
    {
        float[][] outputs = InBatches(rows, Outputs);
        return _targetScale is { } scale ? Array.ConvertAll(outputs, output => new[] { scale.Restore(output[0]) }) : outputs;
    }

    public float[][] Embeddings(float[][] rows) =>
        Module is Network builtIn ? InBatches(rows, builtIn.Embed) : Array.ConvertAll(rows, _ => Array.Empty<float>());

    public double[] IntegratedGradients(float[] row)
    {
        double[] parts = WithGradients(() =>
            Deep.IntegratedGradients.Of(scaled => Outputs(Arrange(scaled).to(_device)), _scale.Apply([Baseline]), _scale.Apply([row]))
        );
        return _targetScale is { } scale ? Array.ConvertAll(parts, part => scale.Deviation * part) : parts;
    }

    public IReadOnlyList<Focus> Focus(float[] row, int target) =>
        Module is Network builtIn
            ? WithGradients(() => builtIn.Look(Arrange(_scale.Apply([row])).to(_device).requires_grad_(), target))
            : [];

    public void Write(BinaryWriter writer)
    {
        _grid.Write(writer);
        _scale.Write(writer);
        Weights.Write(writer, Module);
        _targetScale?.Write(writer);
    }

    private static T WithGradients<T>(Func<T> work)
    {
        Libtorch.UseThreads(1);
        using DisposeScope scope = NewDisposeScope();
        using IDisposable tracking = enable_grad();
        return work();
    }

    // These are the probabilities, or a regression's standardised value.
    private Tensor Outputs(Tensor input) => _targetScale is null ? Module.call(input).softmax(1) : Module.call(input);

    private Tensor Arrange(Tensor scaled) =>
        (_sources is null ? scaled : nn.functional.pad(scaled, (long[])[0, 1]).index_select(1, _sources)).view(
            -1,
            _grid.Input.Channels.Count,
            _grid.Input.Features.Count,
            _grid.Input.Steps
        );

    private Examples Prepare(TrainingSet rows)
    {
        using DisposeScope scope = NewDisposeScope();
        float[] weights = (_options.Balanced ? rows.Balanced() : rows).Weights;
        float mean = weights.Average();
        return new(
            Arrange(_scale.Apply(rows.Rows)).MoveToOuterDisposeScope(),
            rows.Labels,
            _targetScale?.Standardise(rows).Targets,
            Array.ConvertAll(weights, weight => weight / mean)
        );
    }

    private float[][] InBatches(float[][] rows, Func<Tensor, Tensor> work)
    {
        Libtorch.UseThreads(1);
        using IDisposable quiet = no_grad();
        return
        [
            .. rows.Chunk(_options.BatchSize)
                .SelectMany(batch =>
                {
                    using DisposeScope scope = NewDisposeScope();
                    return work(Arrange(_scale.Apply(batch)).to(_device)).Rows();
                }),
        ];
    }
}
