using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace NeuroML.Signal;

/// <summary>All that an ICA step needs to know of the sources y = W x, from one pass over whitened signals.</summary>
internal sealed class SourceStatistics
{
    // A lane multiplies up to 64 factors of at most 2 before one logarithm is taken, which a float can hold.
    private const int TileVectors = 64;
    private const int RowsAtOnce = 4;

    private readonly int _count;
    private readonly int _rows;
    private readonly int _length;
    private readonly Vector<float>[] _tiles;
    private readonly Vector<float>[] _y;
    private readonly Vector<float>[] _tanh;
    private readonly Vector<float>[] _slope;
    private readonly Vector<float>[] _square;

    public SourceStatistics(ReadOnlySpan<float> whitened, int count)
    {
        int tile = TileVectors * Vector<float>.Count;
        _count = count;
        _rows = (count + RowsAtOnce - 1) / RowsAtOnce * RowsAtOnce;
        _length = whitened.Length / count;
        _tiles = new Vector<float>[(_length + tile - 1) / tile * count * TileVectors];
        for (int start = 0; start < _length; start += tile)
        {
            for (int c = 0; c < count; c++)
            {
                whitened
                    .Slice((c * _length) + start, Math.Min(tile, _length - start))
                    .CopyTo(MemoryMarshal.Cast<Vector<float>, float>(_tiles.AsSpan())[((start * count) + (c * tile))..]);
            }
        }

        _y = Rows();
        _tanh = Rows();
        _slope = Rows();
        _square = Rows();

        Vector<float>[] Rows() => new Vector<float>[_rows * TileVectors];
    }

    /// <param name="unmixing">W.</param>
    /// <param name="curvature">Whether <see cref="Means.SlopeBySquare"/> is needed.</param>
    public Means Measure(Matrix unmixing, bool curvature)
    {
        float[] weights = [.. unmixing.ToRowMajorArray().Select(weight => (float)weight), .. new float[(_rows - _count) * _count]];
        double[] logCosh = new double[_count];
        double[] slopes = new double[_count];
        double[] first = new double[_rows * _rows];
        double[] second = new double[_rows * _rows];
        for (int at = 0; at < _tiles.Length; at += _count * TileVectors)
        {
            Unmix(weights, _tiles.AsSpan(at, _count * TileVectors));
            Bend(logCosh, slopes);
            AddProducts(_tanh, _y, first);
            if (curvature)
            {
                AddProducts(_slope, _square, second);
            }
        }

        // The zeros that fill the last tile have a slope of 1, and count in the ln 2 that each log cosh still holds.
        double padded = (double)_tiles.Length / _count * Vector<float>.Count;
        return new Means(
            Array.ConvertAll(logCosh, sum => (sum - (padded * Math.Log(2))) / _length),
            Array.ConvertAll(slopes, sum => (sum - padded + _length) / _length),
            Matrix.Build.Dense(_count, _count, (i, j) => first[(i * _rows) + j] / _length),
            Matrix.Build.Dense(_count, _count, (i, j) => second[(i * _rows) + j] / _length)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Unmix(float[] weights, ReadOnlySpan<Vector<float>> tile)
    {
        for (int row = 0; row < _count; row++)
        {
            ReadOnlySpan<float> rowWeights = weights.AsSpan(row * _count, _count);
            for (int t = 0; t < TileVectors; t += 8)
            {
                Vector<float> a = default;
                Vector<float> b = default;
                Vector<float> c = default;
                Vector<float> d = default;
                Vector<float> e = default;
                Vector<float> f = default;
                Vector<float> g = default;
                Vector<float> h = default;
                for (int k = 0; k < rowWeights.Length; k++)
                {
                    ReadOnlySpan<Vector<float>> x = tile.Slice((k * TileVectors) + t, 8);
                    Vector<float> w = new(rowWeights[k]);
                    (a, b, c, d) = (Fma(w, x[0], a), Fma(w, x[1], b), Fma(w, x[2], c), Fma(w, x[3], d));
                    (e, f, g, h) = (Fma(w, x[4], e), Fma(w, x[5], f), Fma(w, x[6], g), Fma(w, x[7], h));
                }

                Span<Vector<float>> y = _y.AsSpan((row * TileVectors) + t, 8);
                (y[0], y[1], y[2], y[3], y[4], y[5], y[6], y[7]) = (a, b, c, d, e, f, g, h);
            }
        }
    }

    // With e = exp(−2|y|): tanh |y| = (1 − e) / (1 + e), and ln cosh y = |y| + ln(1 + e) − ln 2.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Bend(double[] logCosh, double[] slopes)
    {
        Vector<float> one = Vector<float>.One;
        for (int row = 0; row < _count; row++)
        {
            Vector<float> sizes = default;
            Vector<float> product = one;
            Vector<float> slope = default;
            for (int i = row * TileVectors; i < (row + 1) * TileVectors; i++)
            {
                Vector<float> y = _y[i];
                Vector<float> size = Vector.Abs(y);
                Vector<float> e = FastMath.ExpOfNegative(size + size);
                Vector<float> tanh = (one - e) / (one + e);
                _tanh[i] = Vector.CopySign(tanh, y);
                _slope[i] = one - (tanh * tanh);
                _square[i] = y * y;
                sizes += size;
                product *= one + e;
                slope += _slope[i];
            }

            logCosh[row] += Vector.Sum(sizes + Vector.Log(product));
            slopes[row] += Vector.Sum(slope);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddProducts(Vector<float>[] left, Vector<float>[] right, double[] sums)
    {
        for (int i = 0; i < _count; i += 2)
        {
            ReadOnlySpan<Vector<float>> p = left.AsSpan(i * TileVectors, 2 * TileVectors);
            for (int j = 0; j < _rows; j += RowsAtOnce)
            {
                ReadOnlySpan<Vector<float>> q = right.AsSpan(j * TileVectors, RowsAtOnce * TileVectors);
                Vector<float> a = default;
                Vector<float> b = default;
                Vector<float> c = default;
                Vector<float> d = default;
                Vector<float> e = default;
                Vector<float> f = default;
                Vector<float> g = default;
                Vector<float> h = default;
                for (int t = 0; t < TileVectors; t++)
                {
                    Vector<float> upper = p[t];
                    Vector<float> lower = p[t + TileVectors];
                    Vector<float> q0 = q[t];
                    Vector<float> q1 = q[t + TileVectors];
                    Vector<float> q2 = q[t + (2 * TileVectors)];
                    Vector<float> q3 = q[t + (3 * TileVectors)];
                    (a, b, c, d) = (Fma(upper, q0, a), Fma(upper, q1, b), Fma(upper, q2, c), Fma(upper, q3, d));
                    (e, f, g, h) = (Fma(lower, q0, e), Fma(lower, q1, f), Fma(lower, q2, g), Fma(lower, q3, h));
                }

                Add(sums.AsSpan((i * _rows) + j, RowsAtOnce), a, b, c, d);
                Add(sums.AsSpan(((i + 1) * _rows) + j, RowsAtOnce), e, f, g, h);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(Span<double> sums, Vector<float> a, Vector<float> b, Vector<float> c, Vector<float> d) =>
        (sums[0], sums[1], sums[2], sums[3]) = (
            sums[0] + Vector.Sum(a),
            sums[1] + Vector.Sum(b),
            sums[2] + Vector.Sum(c),
            sums[3] + Vector.Sum(d)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Fma(Vector<float> x, Vector<float> y, Vector<float> sum) => Vector.MultiplyAddEstimate(x, y, sum);

    /// <summary>Means over time of ln cosh yᵢ, of tanh′ yᵢ, of tanh yᵢ · yⱼ, and of tanh′ yᵢ · yⱼ².</summary>
    public sealed record Means(double[] LogCosh, double[] Slope, Matrix TanhByY, Matrix SlopeBySquare);
}
