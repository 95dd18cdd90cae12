using System.Numerics;
using System.Runtime.CompilerServices;

namespace NeuroML.Signal;

/// <summary>The first four moments of a signal, as population values.</summary>
/// <param name="Mean">The average level.</param>
/// <param name="Variance">The mean squared distance from the mean.</param>
/// <param name="Skewness">0 for a symmetric signal.</param>
/// <param name="Kurtosis">Excess kurtosis: 0 for Gaussian noise.</param>
public readonly record struct Moments(double Mean, double Variance, double Skewness, double Kurtosis)
{
    /// <summary>Measures a signal. An empty one gives zeros, and a flat one zeros but for its mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Moments Of(ReadOnlySpan<float> signal)
    {
        double mean = MeanOf(signal);
        Vector<double> centre = new(mean);
        Vector<double> squares = default;
        Vector<double> cubes = default;
        Vector<double> fourths = default;
        int i = 0;
        for (; i <= signal.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            Vector.Widen(new Vector<float>(signal[i..]), out Vector<double> a, out Vector<double> b);
            (a, b) = (a - centre, b - centre);
            Vector<double> a2 = a * a;
            Vector<double> b2 = b * b;
            squares += a2 + b2;
            cubes += (a2 * a) + (b2 * b);
            fourths += (a2 * a2) + (b2 * b2);
        }

        double second = Vector.Sum(squares);
        double third = Vector.Sum(cubes);
        double fourth = Vector.Sum(fourths);
        for (; i < signal.Length; i++)
        {
            double d = signal[i] - mean;
            second += d * d;
            third += d * d * d;
            fourth += d * d * d * d;
        }

        double variance = second / signal.Length;
        return second == 0
            ? new Moments(mean, 0, 0, 0)
            : new Moments(mean, variance, third / (second * Math.Sqrt(variance)), (fourth / (second * variance)) - 3);
    }

    internal static double MeanOf(ReadOnlySpan<float> signal) => signal.IsEmpty ? 0 : Sums.Of(signal) / signal.Length;
}
