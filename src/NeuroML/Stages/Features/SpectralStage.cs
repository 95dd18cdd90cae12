namespace NeuroML;

/// <summary>A feature stage that works on the power spectrum.</summary>
internal abstract record SpectralStage : FeatureStage
{
    /// <summary>The share of the rate at which a fit to the spectrum must end, since anti-aliasing filters bend it above that.</summary>
    protected const double HighestFitShareOfRate = 0.45;

    [Option(
        "window",
        "The length of the spectrum's windows in seconds, which overlap by half. Bins are its inverse apart.",
        Min = 0.05,
        Max = 60
    )]
    public double WindowSeconds { get; init; } = 2;

    [Option(
        "multitaper",
        "NW, half the product of time and bandwidth. With it, each window gets Slepian's tapers in place of Welch's one.",
        Min = 1,
        Max = 20
    )]
    public double? Multitaper { get; init; }

    [Option("hamming", "Whether Welch's taper is Hamming's in place of Hann's.")]
    public bool Hamming { get; init; }

    protected internal override string? FindFault() => Hamming && Multitaper is not null ? "give either `hamming` or `multitaper`." : null;

    protected EpochSpectra Spectra(StageRow row) => row.Spectra(new SpectrumOptions(WindowSeconds, Multitaper, Hamming));
}
