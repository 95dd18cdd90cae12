namespace NeuroML;

/// <summary>A feature stage that works on Welch's spectrum.</summary>
internal abstract record SpectralStage : FeatureStage
{
    /// <summary>Stands in for a power of zero under a logarithm or in a ratio. It lies below any real signal, even one in volts.</summary>
    protected const double LeastPower = 1e-18;

    [Option("window", "The length of Welch's window in seconds. Bins are its inverse apart.", Min = 0.05, Max = 60)]
    public double WindowSeconds { get; init; } = 2;
}
