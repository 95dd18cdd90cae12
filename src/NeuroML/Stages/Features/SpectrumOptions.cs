namespace NeuroML;

/// <summary>How a stage estimates the power spectrum.</summary>
/// <param name="WindowSeconds">The length of the windows, which overlap by half. Bins are its inverse apart.</param>
/// <param name="Multitaper">NW, from 1 to 20, for Slepian's tapers in each window. Null for Welch's one Hann taper.</param>
/// <param name="Hamming">Whether Welch's taper is Hamming's in place of Hann's.</param>
public sealed record SpectrumOptions(double WindowSeconds = 2, double? Multitaper = null, bool Hamming = false);
