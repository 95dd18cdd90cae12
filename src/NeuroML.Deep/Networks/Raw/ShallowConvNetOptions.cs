namespace NeuroML.Deep;

/// <summary>
/// ShallowConvNet (Schirrmeister et al. 2017): learned filters in time and space, and their log power, on the <c>samples</c> of each epoch.
/// </summary>
/// <remarks>The default lengths are the paper's, brought from 250 Hz to 100 Hz.</remarks>
[Stage("shallow-convnet", "ShallowConvNet: learned filters in time and space, and their log power, on the `samples` of each epoch.")]
public sealed record ShallowConvNetOptions : NetworkOptions
{
    /// <summary>Creates the default options, which have batches of 64.</summary>
    public ShallowConvNetOptions()
    {
        Epochs = 60;
        Patience = 10;
        BatchSize = 64;
    }

    /// <summary>The samples in a temporal filter. The default is 10.</summary>
    [Option("kernel", "The samples in a temporal filter.", Min = 1, Max = 1000)]
    public int Kernel { get; init; } = 10;

    /// <summary>The temporal filters, and the spatial ones. The default is 40.</summary>
    [Option("filters", "The temporal filters, and the spatial ones.", Min = 1, Max = 256)]
    public int Filters { get; init; } = 40;

    /// <summary>The samples over which power is averaged, in steps of a fifth of that. The default is 30.</summary>
    [Option("pool", "The samples over which power is averaged, in steps of a fifth of that.", Min = 5, Max = 10_000)]
    public int Pool { get; init; } = 30;

    /// <summary>Up to 0.9. The default is 0.5.</summary>
    [Option("dropout", "The dropout.", Min = 0, Max = 0.9)]
    public double Dropout { get; init; } = 0.5;

    /// <inheritdoc/>
    protected internal override Layer Create(NetworkInput input) => new ShallowConvNet(this, input);
}
