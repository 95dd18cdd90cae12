namespace NeuroML;

/// <summary>The way in which a stage estimates the power spectrum.</summary>
/// <param name="WindowSeconds">The length of the windows, which overlap by half. Bins are its inverse apart.</param>
/// <param name="Multitaper">
/// The time-half-bandwidth product NW, from 1 to 20, for Slepian's tapers in each window. Null gives Welch's single taper.
/// </param>
/// <param name="Hamming">Whether Welch's taper is Hamming's in place of Hann's.</param>
public sealed record SpectrumOptions(double WindowSeconds = 2, double? Multitaper = null, bool Hamming = false);
