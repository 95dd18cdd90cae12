namespace NeuroML.Deep;

/// <summary>A plain feed-forward network, for any table. Each hidden layer has batch normalisation, ReLU and dropout.</summary>
[Stage("dnn", "A feed-forward network on all the features, with batch normalisation and dropout.")]
public sealed record DnnOptions : NetworkOptions
{
    /// <summary>Creates the default options, which have AdamW and a plateau schedule.</summary>
    public DnnOptions()
    {
        Optimizer = NetworkOptimizer.AdamW;
        WeightDecay = 0.01;
        Schedule = RateSchedule.Plateau;
    }

    /// <summary>The units of each hidden layer. The default is 256, 128 and 64.</summary>
    [Option("layers", "The units of each hidden layer.", Min = 1, Max = 8192, IsMain = true)]
    public IReadOnlyList<int> Layers { get; init; } = [256, 128, 64];

    /// <summary>After each hidden layer but the last, up to 0.9. The default is 0.3.</summary>
    [Option("dropout", "The dropout after each hidden layer but the last.", Min = 0, Max = 0.9)]
    public double Dropout { get; init; } = 0.3;

    /// <summary>After the last hidden layer, up to 0.9. The default is 0.2.</summary>
    [Option("last-dropout", "The dropout after the last hidden layer.", Min = 0, Max = 0.9)]
    public double LastDropout { get; init; } = 0.2;

    /// <inheritdoc/>
    protected internal override string? FindFault() => Layers.Count == 0 ? "`layers` is empty. For a linear model, use `logistic`." : null;

    /// <inheritdoc/>
    protected internal override Layer Create(NetworkInput input) => new Dnn(this, input);

    internal override InputGrid Arrange(TrainingSet data) => InputGrid.Flat(data);
}
