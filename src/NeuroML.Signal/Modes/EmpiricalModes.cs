using System.Runtime.CompilerServices;

namespace NeuroML.Signal;

/// <summary>A signal as a sum of oscillations, the fastest first, and what is left.</summary>
/// <param name="Modes">There are fewer than were asked for once the rest no longer oscillates. A flat signal has none.</param>
/// <param name="Residue">The signal less the modes.</param>
/// <remarks>
/// Huang et al. 1998: natural cubic splines through the extrema, which are mirrored at the ends, and the plain mean of the two envelopes.
/// Tones less than about an octave apart stay in one mode, and an intermittent one mixes into its neighbours.
/// </remarks>
public sealed record EmpiricalModes(IReadOnlyList<float[]> Modes, float[] Residue)
{
    private const int Mirrored = 2;

    /// <summary>Sifts a signal.</summary>
    /// <param name="signal">Finite samples.</param>
    /// <param name="modes">The most modes.</param>
    /// <param name="tolerance">A mode is done when a sift changes its energy by less than this share.</param>
    /// <param name="mostSifts">Or after this many.</param>
    public static EmpiricalModes Of(ReadOnlySpan<float> signal, int modes, double tolerance = 0.001, int mostSifts = 30)
    {
        List<float[]> found = [];
        float[] residue = signal.ToArray(), mean = new float[signal.Length];
        double[] work = new double[4 * (signal.Length + (2 * Mirrored))];
        while (found.Count < modes && Extrema.Find(residue).Places.Count >= 3)
        {
            float[] mode = [.. residue];
            for (int sift = 0; sift < mostSifts && Extrema.Find(mode) is { Places.Count: >= 3 } extrema; sift++)
            {
                Array.Clear(mean);
                AddHalfEnvelope(mode, extrema.Places, 0, work, mean);
                AddHalfEnvelope(mode, extrema.Places, 1, work, mean);
                double change = Sums.Norm(mean) / Sums.Norm(mode);
                TensorPrimitives.Subtract(mode, mean, mode);
                if (!(change * change >= tolerance))
                {
                    break;
                }
            }

            found.Add(mode);
            TensorPrimitives.Subtract(residue, mode, residue);
        }

        return new EmpiricalModes(found, residue);
    }

    // The spline through every other extremum from the first or the second on.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddHalfEnvelope(float[] signal, List<int> extrema, int parity, double[] work, float[] sum)
    {
        int own = (extrema.Count - parity + 1) / 2, side = Math.Min(Mirrored, own), count = own + (2 * side), last = signal.Length - 1;
        Span<double> x = work.AsSpan(0, count), y = work.AsSpan(count, count), bend = work.AsSpan(2 * count, count), factor = work.AsSpan(3 * count, count);
        for (int k = 0; k < count; k++)
        {
            int index = k - side, place = extrema[parity + (2 * (index < 0 ? -index - 1 : index >= own ? (2 * own) - index - 1 : index))];
            (x[k], y[k]) = (index < 0 ? -place : index >= own ? (2 * last) - place : place, signal[place] / 2.0);
        }

        // Thomas's algorithm, for a sixth of the second derivative at each knot.
        (bend[0], factor[0], bend[^1]) = (0, 0, 0);
        double slope = (y[1] - y[0]) / (x[1] - x[0]);
        for (int k = 1; k < count - 1; k++)
        {
            double before = x[k] - x[k - 1], after = x[k + 1] - x[k], next = (y[k + 1] - y[k]) / after, pivot = 1 / ((2 * (before + after)) - (before * factor[k - 1]));
            (factor[k], bend[k], slope) = (after * pivot, (next - slope - (before * bend[k - 1])) * pivot, next);
        }

        for (int k = count - 2; k >= 0; k--)
        {
            bend[k] -= factor[k] * bend[k + 1];
            double width = x[k + 1] - x[k];
            float a = (float)y[k], b = (float)(((y[k + 1] - y[k]) / width) - (width * ((2 * bend[k]) + bend[k + 1]))), c = (float)(3 * bend[k]), d = (float)((bend[k + 1] - bend[k]) / width);
            for (int knot = (int)x[k], i = Math.Max(0, knot), end = Math.Min(sum.Length, (int)x[k + 1]); i < end; i++)
            {
                float step = i - knot;
                sum[i] += a + (step * (b + (step * (c + (step * d)))));
            }
        }
    }
}
