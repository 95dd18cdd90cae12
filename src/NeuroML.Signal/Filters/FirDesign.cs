using MathNet.Numerics;

namespace NeuroML.Signal;

/// <summary>Designs linear-phase filters by the window method.</summary>
public static class FirDesign
{
    /// <summary>
    /// A Hamming-windowed band-pass; with one edge null, a low-pass or high-pass. The edges are the ends of the pass band.
    /// </summary>
    /// <remarks>
    /// Transition widths follow MNE's defaults: a quarter of the edge, at least 2 Hz, and no more than there is room for.
    /// The narrower one, Δ, sets the length to 3.3 / Δ seconds, and each cut-off lies half its width outside the edge.
    /// </remarks>
    public static FirFilter BandPass(double? lowHz, double? highHz, double sampleRate)
    {
        PassBand.Check(lowHz, highHz, sampleRate);
        double nyquist = sampleRate / 2;
        double lowWidth = lowHz is { } low ? Math.Min(Math.Max(low / 4, 2), low) : double.PositiveInfinity;
        double highWidth = highHz is { } high ? Math.Min(Math.Max(high / 4, 2), nyquist - high) : double.PositiveInfinity;
        int length = checked((int)Math.Ceiling(3.3 * sampleRate / Math.Min(lowWidth, highWidth))) | 1;
        double from = (lowHz - (lowWidth / 2)) / nyquist ?? 0;
        double to = (highHz + (highWidth / 2)) / nyquist ?? 1;

        // Math.NET's Hamming window has the constant 0.53836, and SciPy's and MNE's 0.54.
        double[] window = Array.ConvertAll(Window.Hann(length), hann => 0.08 + (0.92 * hann));
        return new FirFilter(WindowedSinc(window, from, to), passesOffset: lowHz is null);
    }

    /// <summary>
    /// This equals SciPy's <c>firwin</c>. Cut-offs are shares of half the rate, and the gain is 1 in the middle of the pass band.
    /// </summary>
    internal static double[] WindowedSinc(double[] window, double from, double to)
    {
        double centre = (from, to) switch
        {
            (0, _) => 0,
            (_, 1) => 1,
            _ => (from + to) / 2,
        };
        double gain = 0;
        double[] taps = new double[window.Length];
        for (int i = 0; i < taps.Length; i++)
        {
            double lag = i - ((taps.Length - 1) / 2.0);
            taps[i] = window[i] * ((to * Trig.Sinc(to * lag)) - (from * Trig.Sinc(from * lag)));
            gain += taps[i] * Math.Cos(Math.PI * lag * centre);
        }

        return Array.ConvertAll(taps, tap => tap / gain);
    }
}
