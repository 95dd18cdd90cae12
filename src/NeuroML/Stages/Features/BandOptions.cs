namespace NeuroML;

/// <summary>The bands in which a stage measures power.</summary>
public sealed record BandOptions
{
    /// <summary>The frequency bands. The default is <see cref="FrequencyBand.Classical"/>.</summary>
    public IReadOnlyList<FrequencyBand> Bands { get; init; } = FrequencyBand.Classical;

    /// <summary>Whether to multiply every edge by the recording's own alpha peak over 10 Hz. The default is false.</summary>
    public bool AlphaAnchored { get; init; }

    /// <summary>The way in which the spectrum is estimated. The default is Welch's method with windows of 2 s.</summary>
    public SpectrumOptions Spectrum { get; init; } = new();
}
