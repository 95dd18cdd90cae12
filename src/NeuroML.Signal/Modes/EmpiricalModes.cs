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
    /// <summary>Sifts a signal.</summary>
    /// <param name="signal">Finite samples.</param>
    /// <param name="modes">The most modes.</param>
    /// <param name="tolerance">A mode is done when a sift changes its energy by less than this share.</param>
    /// <param name="mostSifts">Or after this many.</param>
    public static EmpiricalModes Of(ReadOnlySpan<float> signal, int modes, double tolerance = 0.001, int mostSifts = 30)
    {
        List<float[]> found = [];
        float[] residue = signal.ToArray();
        int[] places = new int[signal.Length];
        Envelopes envelopes = new(signal.Length);
        while (found.Count < modes && Extrema.Find(residue, places).Places.Count >= 3)
        {
            float[] mode = [.. residue];
            for (int sift = 0; sift < mostSifts && Extrema.Find(mode, places) is { Places.Count: >= 3 } extrema; sift++)
            {
                ReadOnlySpan<float> mean = envelopes.Mean(mode, extrema.Places);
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
}
