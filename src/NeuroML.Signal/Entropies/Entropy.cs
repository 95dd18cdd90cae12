using MathNet.Numerics.LinearAlgebra;

namespace NeuroML.Signal;

/// <summary>
/// Measures entropies under one set of parameters. Memory is linear in the signal's length. Safe to share between threads.
/// </summary>
public sealed record Entropy
{
    /// <summary>m, the samples in a window, from 2 to 7. The default is 2.</summary>
    public int Dimension { get; init; } = 2;

    /// <summary>t, the distance between a window's samples, from 1, the default.</summary>
    public int Delay { get; init; } = 1;

    /// <summary>r, as a share of the standard deviation. The default is 0.2.</summary>
    public double Tolerance { get; init; } = 0.2;

    /// <summary>c, the number of classes or symbols, from 2 to 6. The default is 3.</summary>
    public int Classes { get; init; } = 3;

    /// <summary>The length of Welch's window for <see cref="EntropyMeasure.Spectral"/>, in samples. The default is 256.</summary>
    public int WindowSamples { get; init; } = 256;

    /// <summary>Shannon's entropy of counts or weights, in nats.</summary>
    public static double Shannon(ReadOnlySpan<double> weights)
    {
        double total = 0;
        double entropy = 0;
        foreach (double weight in weights)
        {
            total += weight;
        }

        foreach (double weight in weights)
        {
            entropy -= weight > 0 ? weight / total * Math.Log(weight / total) : 0;
        }

        return entropy;
    }

    /// <summary>Measures a signal.</summary>
    /// <param name="measure">Which entropy.</param>
    /// <param name="signal">Finite samples.</param>
    /// <param name="scale">
    /// Takes means of this many samples first. The tolerance stays that of the original (Costa, Goldberger and Peng 2002).
    /// </param>
    public double Of(EntropyMeasure measure, ReadOnlySpan<float> signal, int scale = 1)
    {
        if (Dimension is < 2 or > 7 || Delay < 1 || Classes is < 2 or > 6 || !(Tolerance > 0) || scale < 1)
        {
            throw new ArgumentOutOfRangeException(
                nameof(signal),
                $"The scale is {scale}, and it or one of these is out of its range: {this}."
            );
        }

        ReadOnlySpan<float> x = scale == 1 ? signal : Coarse(signal, scale);
        int m = Dimension;
        int t = Delay;
        double spread = Math.Sqrt(Moments.Of(signal).Variance);
        return x.Length < ((long)m * t) + 2 || Amplitude.PeakToPeak(x) == 0 || !(spread is > 0 and < float.MaxValue)
            ? 0
            : measure switch
            {
                EntropyMeasure.Permutation or EntropyMeasure.AmplitudeAware => PatternEntropy.Permutation(
                    x,
                    m,
                    t,
                    measure == EntropyMeasure.AmplitudeAware
                ),
                EntropyMeasure.Attention => PatternEntropy.Attention(x),
                EntropyMeasure.Dispersion or EntropyMeasure.FluctuationDispersion => PatternEntropy.Dispersion(
                    x,
                    m,
                    t,
                    Classes,
                    measure != EntropyMeasure.Dispersion
                ),
                EntropyMeasure.Symbolic => PatternEntropy.Symbolic(x, m, t, Classes),
                EntropyMeasure.Distribution => PairwiseEntropy.Distribution(x, m, t),
                EntropyMeasure.Fuzzy => PairwiseEntropy.Fuzzy(x, m, t, Tolerance, spread),
                EntropyMeasure.Sample => PairwiseEntropy.Sample(x, m, t, Tolerance * spread),
                EntropyMeasure.Approximate => PairwiseEntropy.Approximate(x, m, t, Tolerance * spread),
                EntropyMeasure.Linear => Linear(x, m, t),
                EntropyMeasure.Spectral => new Spectrum(new Welch(1, Math.Max(2, WindowSamples / scale)).Estimate(x, 1), 1).Entropy(),
                _ => Shannon([
                    .. Products(x, m, t, 0).Evd(Symmetricity.Symmetric).EigenValues.Select(value => Math.Sqrt(Math.Max(0, value.Real))),
                ]) / Math.Log(2),
            };
    }

    private static float[] Coarse(ReadOnlySpan<float> signal, int scale)
    {
        float[] means = new float[signal.Length / scale];
        for (int i = 0; i < means.Length; i++)
        {
            means[i] = (float)Moments.MeanOf(signal.Slice(i * scale, scale));
        }

        return means;
    }

    // The mean product of each two coordinates of the windows.
    private static Matrix<double> Products(ReadOnlySpan<float> signal, int dimension, int delay, double level)
    {
        double[] x = new double[signal.Length];
        TensorPrimitives.ConvertChecked<float, double>(signal, x);
        TensorPrimitives.Subtract(x, level, x);
        int windows = x.Length - ((dimension - 1) * delay);
        return Matrix<double>.Build.Dense(dimension, dimension, (i, j) =>
            Sums.Dot<double>(x.AsSpan(i * delay, windows), x.AsSpan(j * delay, windows)) / windows
        );
    }

    // A perfectly predictable signal keeps the variance of a float's rounding.
    private static double Linear(ReadOnlySpan<float> signal, int order, int delay)
    {
        const double Rounding = 1e-12;
        Moments moments = Moments.Of(signal);
        Matrix<double> products = Products(signal, order + 1, delay, moments.Mean) / moments.Variance;
        var ahead = products.Column(order, 0, order);
        double explained =
            ahead * (products.SubMatrix(0, order, 0, order) + Matrix<double>.Build.DenseDiagonal(order, Rounding)).Solve(ahead);
        return Math.Log(2 * Math.PI * Math.E * Math.Max(Rounding, products[order, order] - explained)) / 2;
    }
}
