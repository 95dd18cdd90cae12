namespace NeuroML.Signal;

/// <summary>Reads a signal between its samples.</summary>
internal static class TimeWarp
{
    private const int Reach = 6;
    private const int Phases = 256;

    // Lanczos's window for each fraction of a sample, scaled so that a constant stays one.
    private static readonly float[][] Kernels =
    [
        .. Enumerable
            .Range(0, Phases)
            .Select(phase =>
            {
                double[] taps =
                [
                    .. Enumerable
                        .Range(1 - Reach, 2 * Reach)
                        .Select(k => k - ((double)phase / Phases))
                        .Select(x => MathNet.Numerics.Trig.Sinc(x) * MathNet.Numerics.Trig.Sinc(x / Reach)),
                ];
                return Array.ConvertAll(taps, tap => (float)(tap / taps.Sum()));
            }),
    ];

    /// <summary>
    /// Fills <paramref name="output"/> with the signal at first, first + step, and so on, in samples. Beyond its ends the signal is
    /// mirrored.
    /// </summary>
    public static void Read(ReadOnlySpan<float> signal, double first, double step, Span<float> output)
    {
        Span<float> near = stackalloc float[2 * Reach];
        for (int i = 0, period = Math.Max(1, (2 * signal.Length) - 2); i < output.Length; i++)
        {
            long at = (long)Math.Round((first + (i * step)) * Phases);
            long start = (at >> 8) + 1 - Reach;
            bool inside = start >= 0 && start + near.Length <= signal.Length;
            for (int k = 0; !inside && k < near.Length; k++)
            {
                int folded = (int)(Math.Abs(start + k) % period);
                near[k] = signal[Math.Min(folded, period - folded)];
            }

            output[i] = Sums.Dot(inside ? signal.Slice((int)start, near.Length) : near, Kernels[at & (Phases - 1)]);
        }
    }
}
