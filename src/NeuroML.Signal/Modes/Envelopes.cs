using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace NeuroML.Signal;

/// <summary>
/// The natural cubic splines through a signal's maxima and through its minima. The two are solved together, one in each lane.
/// </summary>
/// <param name="length">The signals' number of samples.</param>
internal sealed class Envelopes(int length)
{
    private const int Mirrored = 2;

    private readonly Knot[] _knots = new Knot[(length / 2) + (2 * Mirrored) + 2];
    private readonly float[] _first = new float[length + Vector<float>.Count];
    private readonly float[] _second = new float[length + Vector<float>.Count];

    /// <summary>Their mean, which lasts until the next call. There must be at least three extrema.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<float> Mean(ReadOnlySpan<float> signal, ReadOnlySpan<int> extrema)
    {
        int firstOwn = (extrema.Length + 1) / 2;
        int secondOwn = extrema.Length / 2;
        Vector128<double> lasts = Vector128.Create(
            firstOwn + (2.0 * Math.Min(Mirrored, firstOwn)) - 1,
            secondOwn + (2.0 * Math.Min(Mirrored, secondOwn)) - 1
        );
        Span<Knot> knots = _knots.AsSpan(0, (int)lasts[0] + 1);
        for (int k = 0; k < knots.Length; k++)
        {
            ((int x, float y), (int otherX, float otherY)) = (
                Point(signal, extrema, 0, firstOwn, k),
                Point(signal, extrema, 1, secondOwn, k)
            );
            knots[k].X = Vector128.Create((double)x, otherX);
            knots[k].Y = Vector128.Create((double)y, otherY) * 0.5;
        }

        // Thomas's algorithm, for a sixth of the second derivative at each knot. A lane that has run out of knots stays at 0.
        Vector128<double> before = default;
        Vector128<double> slope = default;
        Vector128<double> factor = default;
        Vector128<double> bend = default;
        for (int k = 0; k < knots.Length - 1; k++)
        {
            Vector128<double> after = knots[k + 1].X - knots[k].X;
            Vector128<double> inverse = Vector128<double>.One / after;
            Vector128<double> next = (knots[k + 1].Y - knots[k].Y) * inverse;
            Vector128<double> inner = k == 0 ? default : Vector128.LessThan(Vector128.Create((double)k), lasts);
            Vector128<double> pivot = Vector128<double>.One / ((2 * (before + after)) - (before * factor));
            factor = inner & (after * pivot);
            bend = inner & ((next - slope - (before * bend)) * pivot);
            knots[k].Factor = factor;
            knots[k].Bend = bend;
            knots[k].Slope = next;
            knots[k].Cube = inverse;
            before = after;
            slope = next;
        }

        bend = default;
        for (int k = knots.Length - 2; k >= 0; k--)
        {
            ref Knot knot = ref knots[k];
            Vector128<double> solvedBend = knot.Bend - (knot.Factor * bend);
            knot.Slope -= (knots[k + 1].X - knot.X) * (solvedBend + solvedBend + bend);
            knot.Bend = 3 * solvedBend;
            knot.Cube = (bend - solvedBend) * knot.Cube;
            bend = solvedBend;
        }

        Draw(knots, 0, _first);
        Draw(knots[..((int)lasts[1] + 1)], 1, _second);
        TensorPrimitives.Add(_first, _second, _first);
        return _first.AsSpan(0, length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int X, float Y) Point(ReadOnlySpan<float> signal, ReadOnlySpan<int> extrema, int parity, int count, int knot)
    {
        // Beyond either end, the extrema are mirrored about the signal's first or last sample.
        int index = knot - Math.Min(Mirrored, count);
        if (index < 0)
        {
            int early = extrema[parity + (2 * (-index - 1))];
            return (-early, signal[early]);
        }

        if (index >= count)
        {
            int late = extrema[parity + (2 * Math.Max(0, (2 * count) - index - 1))];
            return ((2 * (signal.Length - 1)) - late, signal[late]);
        }

        int sample = extrema[parity + (2 * index)];
        return (sample, signal[sample]);
    }

    // Each piece writes whole vectors, and the next one overwrites what was too much.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Draw(ReadOnlySpan<Knot> knots, int lane, float[] curve)
    {
        for (int k = 0, from = (int)knots[0].X[lane]; k < knots.Length - 1; k++)
        {
            ref readonly Knot knot = ref knots[k];
            Vector<float> a = new((float)knot.Y[lane]);
            Vector<float> b = new((float)knot.Slope[lane]);
            Vector<float> c = new((float)knot.Bend[lane]);
            Vector<float> d = new((float)knot.Cube[lane]);
            int to = double.ConvertToIntegerNative<int>(knots[k + 1].X[lane]);
            for (int i = Math.Max(0, from), end = Math.Min(length, to); i < end; i += Vector<float>.Count)
            {
                Vector<float> step = Vector.ConvertToSingle(Vector<int>.Indices + new Vector<int>(i - from));
                Vector
                    .MultiplyAddEstimate(Vector.MultiplyAddEstimate(Vector.MultiplyAddEstimate(d, step, c), step, b), step, a)
                    .CopyTo(curve, i);
            }

            from = to;
        }
    }

    private struct Knot
    {
        public Vector128<double> X;
        public Vector128<double> Y;
        public Vector128<double> Slope;
        public Vector128<double> Bend;
        public Vector128<double> Cube;
        public Vector128<double> Factor;
    }
}
