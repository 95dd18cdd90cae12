namespace NeuroML.Deep;

/// <summary>
/// How a network is trained. Each network starts from its paper's values, which docs/stages.md lists. To bring your own, derive from this
/// record, mark it with a <see cref="StageAttribute"/>, and give your module in <see cref="Create"/>.
/// </summary>
public abstract record NetworkOptions : TrainerOptions
{
    /// <summary>The most passes over the training rows, from 1.</summary>
    [Option("epochs", "The most passes over the training rows.", Min = 1, Max = 100_000)]
    public int Epochs { get; init; } = 100;

    /// <summary>Training stops after this many epochs without a better validation score. From 1.</summary>
    [Option("patience", "Training stops after this many epochs without a better validation score.", Min = 1, Max = 100_000)]
    public int Patience { get; init; } = 15;

    /// <summary>
    /// The share of the subjects that picks the best epoch, up to 0.5. With 0, the last epoch is kept. The default is 0.2.
    /// </summary>
    [Option("validation", TrainingSet.ValidationSummary + " With 0, the last epoch is kept.", Min = 0, Max = 0.5)]
    public double Validation { get; init; } = 0.2;

    /// <summary>What picks the best epoch.</summary>
    [Option("stop-by", "What picks the best epoch.")]
    public StoppingScore StopBy { get; init; }

    /// <summary>The most rows in a step, from 2. An epoch's batches are of equal size, to within a row.</summary>
    [Option("batch", "The most rows in a step.", Min = 2, Max = 100_000)]
    public int BatchSize { get; init; } = 32;

    /// <summary>How the weights follow their gradients.</summary>
    [Option("optimizer", "How the weights follow their gradients.")]
    public NetworkOptimizer Optimizer { get; init; }

    /// <summary>The first epoch's learning rate, up to 1.</summary>
    [Option("rate", "The first epoch's learning rate.", Min = 1e-8, Max = 1)]
    public double LearningRate { get; init; } = 1e-3;

    /// <summary>How the learning rate changes.</summary>
    [Option("schedule", "How the learning rate changes.")]
    public RateSchedule Schedule { get; init; }

    /// <summary>From 0 to 1.</summary>
    [Option("weight-decay", "The penalty on large weights.", Min = 0, Max = 1)]
    public double WeightDecay { get; init; }

    /// <summary>The largest norm of a step's gradient. Null sets no limit.</summary>
    [Option("clip", "The largest norm of a step's gradient.", Min = 1e-6)]
    public double? Clip { get; init; }

    /// <summary>The share of each label that is spread over all classes, up to 0.9.</summary>
    [Option("label-smoothing", "The share of each label that is spread over all classes.", Min = 0, Max = 0.9)]
    public double LabelSmoothing { get; init; }

    /// <summary>Whether every class weighs the same, however many rows it has. The default is true.</summary>
    [Option("balanced", "Whether every class weighs the same, however many rows it has.")]
    public bool Balanced { get; init; } = true;

    /// <summary>Told of each epoch. Folds that run side by side report side by side.</summary>
    public IProgress<LearningEpoch>? Progress { get; init; }

    /// <summary>Ends the fit within one batch.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Whether the channels of one feature share a scale.</summary>
    internal virtual bool ScalesAcrossChannels => false;

    private Workspace? Workspace { get; init; }

    /// <summary>Builds the untrained module, which maps <paramref name="input"/>'s tensor to batch × classes logits.</summary>
    /// <remarks>
    /// It is called for each fit and each load, under a seed. What is saved is its <c>state_dict</c>.
    /// In a regression it has one output, which learns the standardised target by the squared error.
    /// </remarks>
    protected internal abstract Layer Create(NetworkInput input);

    internal virtual InputGrid Arrange(TrainingSet data) => InputGrid.ByChannel(data);

    internal override double Cost(double rows, double width) => Math.Min(Epochs, 2 * Patience) * rows * (2e-4 + (2e-7 * width));

    internal sealed override TrainerOptions In(Workspace workspace) => this with { Workspace = workspace };

    internal sealed override TrainerOptions ConvertTo(PredictionTask task) =>
        this with
        {
            Task = task,
            Balanced = task == PredictionTask.Classification,
            LabelSmoothing = 0,
            StopBy = StoppingScore.Loss,
        };

    internal sealed override IScorer Train(TrainingSet data, int seed)
    {
        Device device = Libtorch.DeviceOf(Workspace);
        TrainingSet rows = data.Validated(Validation, seed);
        InputGrid grid = Arrange(rows);
        FittedNetwork network = new(this, grid, InputScale.Fit(rows, grid, ScalesAcrossChannels), device, seed);
        network.Train(rows, Validation == 0 ? null : rows.Validation, seed);
        return network;
    }

    internal sealed override IScorer ReadScorer(BinaryReader reader) =>
        FittedNetwork.Read(reader, this, Libtorch.DeviceOf(Workspace));
}
