using MathNet.Numerics.LinearAlgebra;

namespace NeuroML.Benchmarks;

/// <summary>A random mixture of simulated sources: two in three are peakier than Gaussian noise, and the rest flatter.</summary>
internal sealed class KnownSources
{
    private readonly Matrix<double> _mixing;

    public KnownSources(int count, int length, int seed)
    {
        Random random = new(seed);
        _mixing = Matrix<double>.Build.Dense(count, count, (i, j) => random.NextDouble() - 0.5 + (i == j ? 1 : 0));
        Matrix<double> sources = Matrix<double>.Build.Dense(count, length, (k, i) => (k % 6) switch
            {
                0 => 30 * (random.NextDouble() - 0.5),
                3 => 15 * Math.Sin(i * (0.3 + (0.07 * k))),
                _ => 8 * Math.Log((1 - random.NextDouble()) / (1 - random.NextDouble())),
            });
        Mixed = [.. (_mixing * sources).ToRowMajorArray().Select(value => (float)value)];
    }

    /// <summary>Channels × time.</summary>
    public float[] Mixed { get; }

    public static Matrix<double> Unmixing(IndependentComponents ica) =>
        Matrix<double>.Build.DenseOfRowArrays(Enumerable.Range(0, ica.Count).Select(ica.Weights));

    /// <summary>0 if the unmixing undoes the mixing but for order and scale, and at most 1.</summary>
    public double Amari(Matrix<double> unmixing)
    {
        Matrix<double> product = (unmixing * _mixing).NormalizeRows(2).PointwiseAbs();
        return product.EnumerateRows().Concat(product.EnumerateColumns()).Sum(line => (line.Sum() / line.Maximum()) - 1)
            / (2.0 * product.RowCount * (product.RowCount - 1));
    }
}
