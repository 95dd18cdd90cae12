using MathNet.Numerics;

namespace NeuroML.Signal;

/// <summary>A spectrum as a straight line on log-log axes, with an alpha peak above it. A flat signal gives zeros.</summary>
/// <param name="Slope">The slope of the line, in decades of power for each decade of frequency. It is about −1 to −2 for EEG.</param>
/// <param name="Offset">The line's log₁₀ density at 1 Hz.</param>
/// <param name="AlphaPeakHz">Where the spectrum rises most above the line between 7 and 14 Hz, read between the bins.</param>
/// <param name="AlphaProminence">How far the alpha peak stands above the line, in decades.</param>
/// <param name="EdgeHz">The frequency below which 95% of the range's power lies.</param>
/// <remarks>The aperiodic part of Donoghue et al. 2020, without a knee. Keep the range inside any filter's pass band.</remarks>
public readonly record struct SpectralShape(double Slope, double Offset, double AlphaPeakHz, double AlphaProminence, double EdgeHz)
{
    private const double AlphaFromHz = 7;
    private const double AlphaToHz = 14;
    private const double EdgeShare = 0.95;

    /// <summary>Fits the bins from one frequency to another, and again without those that peaks lift above the rest.</summary>
    public static SpectralShape Of(ReadOnlySpan<float> density, double binHz, double lowHz, double highHz)
    {
        (int first, int count) = Spectrum.BinsOf(Math.Max(lowHz, binHz), highHz, binHz, density.Length);
        float[] power = density.Slice(first, count).ToArray();
        double total = Sums.Of(power);
        double below = 0;
        if (count < 4 || !(total > 0))
        {
            return default;
        }

        double[] x = [.. power.Select((_, k) => Math.Log10((first + k) * binHz))];
        double[] y = Array.ConvertAll(power, value => Math.Log10(Math.Max(value, 1e-12 * total)));
        (double offset, double slope) = Fit.Line(x, y);
        double[] Above() => [.. y.Select((value, k) => value - offset - (slope * x[k]))];
        for (int round = 0; round < 3; round++)
        {
            double[] above = Above();
            double limit =
                MathNet.Numerics.Statistics.Statistics.Median(above) + (2 * Robust.Spread([.. above.Select(value => (float)value)])) + 1e-9;
            (offset, slope) = Fit.Line([.. x.Where((_, k) => above[k] <= limit)], [.. y.Where((_, k) => above[k] <= limit)]);
        }

        (double hz, double height) = Peak(Above(), first, binHz);
        return new SpectralShape(
            slope,
            offset,
            hz,
            height,
            binHz * (first + Array.FindIndex(power, value => (below += value) >= EdgeShare * total))
        );
    }

    // The top of the parabola through the highest bin and its neighbours.
    private static (double Hz, double Height) Peak(double[] above, int first, double binHz)
    {
        int[] inside = [.. Enumerable.Range(1, above.Length - 2).Where(k => (first + k) * binHz is >= AlphaFromHz and <= AlphaToHz)];
        if (inside.Length == 0)
        {
            return default;
        }

        int top = inside.MaxBy(k => above[k]);
        double bend = above[top - 1] - (2 * above[top]) + above[top + 1];
        return ((first + top + (bend < 0 ? Math.Clamp((above[top - 1] - above[top + 1]) / (2 * bend), -0.5, 0.5) : 0)) * binHz, above[top]);
    }
}
