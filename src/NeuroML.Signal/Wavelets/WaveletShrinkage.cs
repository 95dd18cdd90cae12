namespace NeuroML.Signal;

/// <summary>The wavelet step of wavelet-ICA (Castellanos and Makarov 2006).</summary>
internal static class WaveletShrinkage
{
    private const double Deviations = 3;

    /// <summary>
    /// The part of a signal that lies in wavelet coefficients far above the usual of their scale, such as blinks and beats; and on request
    /// its drift below 1 Hz.
    /// </summary>
    public static float[] Transients(ReadOnlySpan<float> signal, double sampleRate, bool withDrift)
    {
        Wavelet wavelet = Wavelet.Named("sym4");
        float[][] parts = wavelet.Decompose(signal, Math.Max(1, (int)Math.Ceiling(Math.Log2(sampleRate / 2))), periodic: false);

        parts[0] = withDrift ? parts[0] : new float[parts[0].Length];
        for (int level = 1; level < parts.Length; level++)
        {
            double spread = Robust.Spread(parts[level]);
            parts[level] = Array.ConvertAll(parts[level], value => Math.Abs(value) > Deviations * spread ? value : 0);
        }

        return wavelet.Reconstruct(parts, signal.Length, periodic: false);
    }
}
