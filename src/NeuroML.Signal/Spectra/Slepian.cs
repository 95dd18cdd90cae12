using System.Collections.Concurrent;

namespace NeuroML.Signal;

/// <summary>Slepian's tapers, which hold the most energy within a band, as MNE uses them.</summary>
internal static class Slepian
{
    private const double LeastConcentration = 0.9;

    private static readonly ConcurrentDictionary<(int, double), float[][]> Known = [];

    /// <summary>
    /// The periodic tapers that keep over 90% of their energy in the band, each scaled by the root of its weight. The weights sum to 1.
    /// </summary>
    public static float[][] Tapers(int length, double halfBandwidth)
    {
        if (Known.Count > 32)
        {
            Known.Clear();
        }

        return Known.GetOrAdd(
            (length, halfBandwidth),
            _ =>
            {
                int n = length + 1;
                double band = Math.Min(halfBandwidth / n, 0.49);
                double[] diagonal = [.. Enumerable.Range(0, n).Select(i => Math.Pow((n - 1 - (2.0 * i)) / 2, 2) * double.CosPi(2 * band))];
                double[] beside = [.. Enumerable.Range(0, n).Select(i => i * (double)(n - i) / 2)];
                (double[] Taper, double Share)[] all =
                [
                    .. Enumerable
                        .Range(0, Math.Clamp((int)(2 * halfBandwidth), 1, length))
                        .Select(k => Eigenvector(diagonal, beside, k))
                        .Select(taper => (taper, Concentration(taper, band))),
                ];
                (double[] Taper, double Share)[] kept = [.. all.Where((one, k) => k == 0 || one.Share > LeastConcentration)];
                double total = kept.Sum(one => one.Share);
                return
                [
                    .. kept.Select(one => Array.ConvertAll(one.Taper[..length], weight => (float)(weight * Math.Sqrt(one.Share / total)))),
                ];
            }
        );
    }

    private static double Concentration(double[] taper, double band) =>
        Enumerable
            .Range(0, taper.Length)
            .Sum(lag =>
                Sums.Dot<double>(taper.AsSpan(lag), taper.AsSpan(0, taper.Length - lag))
                * (lag == 0 ? 2 * band : 2 * double.SinPi(2 * band * lag) / (Math.PI * lag))
            );

    // Bisection on the signs of the pivots finds the tridiagonal matrix's k-th largest eigenvalue, and inverse iteration its vector.
    private static double[] Eigenvector(double[] diagonal, double[] beside, int k)
    {
        int n = diagonal.Length;
        double[] pivots = new double[n];
        double[] vector = [.. Enumerable.Range(0, n).Select(i => Math.Sin(1 + (i * 0.7548776662)) + ((double)i / n))];
        double low = -(double)n * n;
        double high = (double)n * n;
        for (int step = 0; step < 60; step++)
        {
            double middle = (low + high) / 2;
            for (int i = 0; i < n; i++)
            {
                double pivot = diagonal[i] - middle - (i == 0 ? 0 : beside[i] * beside[i] / pivots[i - 1]);
                pivots[i] = pivot == 0 ? 1e-16 * n * n : pivot;
            }

            (low, high) = pivots.Count(pivot => pivot > 0) > k ? (middle, high) : (low, middle);
        }

        for (int round = 0; round < 3; round++)
        {
            for (int i = 1; i < n; i++)
            {
                vector[i] -= beside[i] / pivots[i - 1] * vector[i - 1];
            }

            for (int i = n - 1; i >= 0; i--)
            {
                vector[i] = (vector[i] - (i + 1 < n ? beside[i + 1] * vector[i + 1] : 0)) / pivots[i];
            }

            TensorPrimitives.Divide(vector, Sums.Norm<double>(vector), vector);
        }

        return vector;
    }
}
