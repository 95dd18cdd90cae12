namespace NeuroML.Deep;

/// <summary>EEGNet-8,2 (Lawhern et al. 2018), a compact CNN on the <c>samples</c> of each epoch.</summary>
[Stage("eegnet", "EEGNet, a compact CNN on the `samples` of each epoch.")]
public sealed record EegNetOptions : NetworkOptions
{
    /// <summary>Creates the default options, which have batches of 64.</summary>
    public EegNetOptions()
    {
        Epochs = 60;
        Patience = 10;
        BatchSize = 64;
    }

    /// <summary>The samples in a temporal filter: half a second's. The default is 50.</summary>
    [Option("kernel", "The samples in a temporal filter, which should span half a second.", Min = 1, Max = 1000)]
    public int Kernel { get; init; } = 50;

    /// <summary>The temporal filters. The default is 8.</summary>
    [Option("filters", "The temporal filters.", Min = 1, Max = 256)]
    public int Filters { get; init; } = 8;

    /// <summary>The spatial filters for each temporal one. The default is 2.</summary>
    [Option("depth", "The spatial filters for each temporal one.", Min = 1, Max = 32)]
    public int Depth { get; init; } = 2;

    /// <summary>Up to 0.9. The default is 0.25, the paper's for new subjects.</summary>
    [Option("dropout", "The dropout.", Min = 0, Max = 0.9)]
    public double Dropout { get; init; } = 0.25;

    /// <inheritdoc/>
    protected internal override Layer Create(NetworkInput input) => new EegNet(this, input);
}
