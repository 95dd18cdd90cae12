using System.Numerics;

namespace NeuroML.Signal;

/// <summary>Tells whether two aligned traces of a <see cref="Fingerprint"/> hold the same signal, by their phase-locking value.</summary>
/// <remarks>
/// Unlike a correlation, it does not depend on filters or on a shift by part of a sample, and neither one strong rhythm nor one large
/// artifact can raise it at all frequencies.
/// </remarks>
internal static class PhaseLocking
{
    /// <summary>The fewest samples that can be judged.</summary>
    public const int MinLength = 2 * Fingerprint.Rate;

    private const int Window = Fingerprint.Rate / 2;
    private const int Hop = Window / 2;
    private const int MostWindows = 240;

    // The bins lie at 2, 4 and so on up to 28 Hz.
    private const int Bins = 14;
    private const int LeastLockedBins = 6;
    private const double Locked = 0.9;
    private const int ControlLagWindows = 3;

    private static readonly (float[] Cosine, float[] Sine)[] Waves =
    [
        .. Enumerable.Range(1, Bins).Select(bin => (Tapered(bin, double.CosPi), Tapered(bin, double.SinPi))),
    ];

    /// <summary>Both traces have the same length, of at least <see cref="MinLength"/>.</summary>
    public static bool IsSameSignal(ReadOnlySpan<float> first, ReadOnlySpan<float> second)
    {
        int hop = Math.Max(Hop, (first.Length - Window) / MostWindows);
        int locked = 0;
        foreach ((float[] cosine, float[] sine) in Waves)
        {
            Complex[] here = Coefficients(first, hop, cosine, sine);
            Complex[] there = Coefficients(second, hop, cosine, sine);

            // A steady tone is locked to any other of its frequency at every lag. A copy is locked at the true one alone.
            if (Value(here, there) >= Locked && Value(here, there.AsSpan(ControlLagWindows)) < Locked)
            {
                locked++;
            }
        }

        return locked >= LeastLockedBins;
    }

    private static Complex[] Coefficients(ReadOnlySpan<float> trace, int hop, float[] cosine, float[] sine)
    {
        Complex[] coefficients = new Complex[((trace.Length - Window) / hop) + 1];
        for (int w = 0; w < coefficients.Length; w++)
        {
            ReadOnlySpan<float> part = trace.Slice(w * hop, Window);
            coefficients[w] = new Complex(TensorPrimitives.Dot(part, cosine), TensorPrimitives.Dot(part, sine));
        }

        return coefficients;
    }

    private static double Value(ReadOnlySpan<Complex> first, ReadOnlySpan<Complex> second)
    {
        Complex sum = 0;
        int count = 0;
        for (int w = 0; w < second.Length; w++)
        {
            Complex product = first[w] * Complex.Conjugate(second[w]);
            if (product.Magnitude > 0)
            {
                sum += product / product.Magnitude;
                count++;
            }
        }

        return count == 0 ? 0 : sum.Magnitude / count;
    }

    private static float[] Tapered(int bin, Func<double, double> wave) =>
        [.. Enumerable.Range(0, Window).Select(i => (float)(Math.Pow(double.SinPi((double)i / Window), 2) * wave(2.0 * bin * i / Window)))];
}
