using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;
using Floats = System.Numerics.Vector<float>;

namespace NeuroML.Signal;

/// <summary>
/// Turns one value for each electrode into a square picture of the head from above: the nose at the top, and left on the left.
/// </summary>
/// <remarks>
/// Making one solves for every pixel's weights, so keep it for as long as the montage stays. Safe to share between threads.
/// </remarks>
public sealed class ScalpMap
{
    private const double Margin = 1.05;
    private const double MultiquadricShape = 100;
    private const int Vectors = 4;

    private readonly Vector3[] _electrodes;
    private readonly MapMethod _method;
    private readonly double _smoothing;

    // For each run of pixels that fills four vectors: electrodes × those vectors, with zeros outside the head.
    private readonly Floats[] _weights;

    /// <summary>Prepares for one montage.</summary>
    /// <param name="electrodes">At least three directions from the centre of the head.</param>
    /// <param name="size">The pixels along each side, at least 2.</param>
    /// <param name="method">The interpolation.</param>
    /// <param name="smoothing">At 0 the map passes through the electrodes. It is added to the kernel's diagonal, as in SciPy.</param>
    public ScalpMap(IReadOnlyList<Vector3> electrodes, int size, MapMethod method = MapMethod.Cubic, double smoothing = 0)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(electrodes.Count, 3, nameof(electrodes));
        ArgumentOutOfRangeException.ThrowIfLessThan(size, 2);
        _electrodes = [.. electrodes];
        _method = method;
        _smoothing = smoothing;
        Size = size;
        Radius = Margin * Math.Max(1, electrodes.Max(place => Project(place).Length()));
        int[] inside = [.. Enumerable.Range(0, size * size).Where(pixel => IsInside(pixel / size, pixel % size))];
        Matrix<double> weights = Weights([.. inside.Select(pixel => PointAt(pixel / size, pixel % size))]);
        _weights = new Floats[((size * size) + Run - 1) / Run * electrodes.Count * Vectors];
        Span<float> all = MemoryMarshal.Cast<Floats, float>(_weights.AsSpan());
        foreach ((int electrode, int k, double weight) in weights.EnumerateIndexed())
        {
            all[(((inside[k] / Run * electrodes.Count) + electrode) * Run) + (inside[k] % Run)] = (float)weight;
        }
    }

    /// <summary>The pixels along each side.</summary>
    public int Size { get; }

    /// <summary>Half the picture's width, on the scale of <see cref="Project"/>.</summary>
    public double Radius { get; }

    private static int Run => Vectors * Floats.Count;

    /// <summary>The azimuthal equidistant projection about the vertex, with the equator at 1: x to the right, y to the nose.</summary>
    public static Vector2 Project(Vector3 place)
    {
        double fromVertex = Math.Atan2(double.Hypot(place.X, place.Y), place.Z) / (Math.PI / 2);
        double azimuth = Math.Atan2(place.Y, place.X);
        return new Vector2((float)(fromVertex * Math.Cos(azimuth)), (float)(fromVertex * Math.Sin(azimuth)));
    }

    /// <summary>The middle of a pixel, on the scale of <see cref="Project"/>.</summary>
    public Vector2 PointAt(int row, int column) => (float)Radius * new Vector2((2 * column) + 1 - Size, Size - 1 - (2 * row)) / Size;

    /// <summary>Whether a pixel lies on the head.</summary>
    public bool IsInside(int row, int column) => PointAt(row, column).Length() <= Radius;

    /// <summary>
    /// Writes one picture for each set of values, row by row, with 0 outside the head. Several at once are faster than one by one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Render(ReadOnlySpan<float> values, Span<float> pixels)
    {
        int electrodes = _electrodes.Length;
        int area = Size * Size;
        int maps = values.Length / electrodes;
        int lanes = Floats.Count;
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, Math.Max(1, maps) * electrodes);
        ArgumentOutOfRangeException.ThrowIfNotEqual(pixels.Length, maps * area);
        for (int first = 0; first < area; first += Run)
        {
            for (int map = 0; map < maps; map++)
            {
                ref Floats weights = ref _weights[first / Run * electrodes * Vectors];
                Floats a = default;
                Floats b = default;
                Floats c = default;
                Floats d = default;
                foreach (float value in values.Slice(map * electrodes, electrodes))
                {
                    Floats all = new(value);
                    (a, b) = (Vector.MultiplyAddEstimate(weights, all, a), Vector.MultiplyAddEstimate(Unsafe.Add(ref weights, 1), all, b));
                    (c, d) = (
                        Vector.MultiplyAddEstimate(Unsafe.Add(ref weights, 2), all, c),
                        Vector.MultiplyAddEstimate(Unsafe.Add(ref weights, 3), all, d)
                    );
                    weights = ref Unsafe.Add(ref weights, Vectors);
                }

                Span<float> rest = pixels.Slice((map * area) + first, area - first);
                Lanes.Store(a, rest);
                Lanes.Store(b, rest[Math.Min(lanes, rest.Length)..]);
                Lanes.Store(c, rest[Math.Min(2 * lanes, rest.Length)..]);
                Lanes.Store(d, rest[Math.Min(3 * lanes, rest.Length)..]);
            }
        }
    }

    /// <summary>The map's value at any point of the projection.</summary>
    public double ValueAt(Vector2 point, IReadOnlyList<float> values) =>
        Weights([point]).Column(0).Zip(values, (weight, value) => weight * value).Sum();

    // Electrodes × points.
    private Matrix<double> Weights(Vector2[] points)
    {
        if (_method == MapMethod.Spherical)
        {
            return new SphericalSpline(_electrodes, [.. points.Select(Lift)], _smoothing).Weights;
        }

        Vector2[] known = [.. _electrodes.Select(Project)];
        int n = known.Length;
        int terms = _method == MapMethod.Cubic ? 3 : 1;
        double Basis(int i, Vector2 point)
        {
            // The electrodes' radial functions are followed by a constant and, for the cubic method, the two coordinates.
            if (i >= n)
            {
                return i == n ? 1 : point[i - n - 1];
            }

            return _method == MapMethod.Cubic
                ? Math.Pow(Distance(known[i], point), 3)
                : -double.Hypot(1, MultiquadricShape * Distance(known[i], point));
        }

        double Entry(int i, int j)
        {
            if (i >= n && j >= n)
            {
                return 0;
            }

            return Basis(Math.Max(i, j), known[Math.Min(i, j)]) + (i == j ? _smoothing : 0);
        }

        Matrix<double> system = Matrix<double>.Build.Dense(n + terms, n + terms, Entry);

        // Electrodes in one line, or two in one place, leave the system singular.
        return system.PseudoInverse().SubMatrix(0, n, 0, n + terms)
            * Matrix<double>.Build.Dense(n + terms, points.Length, (i, j) => Basis(i, points[j]));

        static double Distance(Vector2 a, Vector2 b) => double.Hypot((double)a.X - b.X, (double)a.Y - b.Y);

        static Vector3 Lift(Vector2 point) =>
            new(point.Length() > 0 ? Vector2.Normalize(point) * float.SinPi(point.Length() / 2) : default, float.CosPi(point.Length() / 2));
    }
}
