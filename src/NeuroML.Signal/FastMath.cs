using System.Numerics;
using System.Runtime.CompilerServices;

namespace NeuroML.Signal;

internal static class FastMath
{
    /// <summary>
    /// exp(−x) for x ≥ 0, to 2e-7 relative; at least 1e-35. <c>Vector.Exp</c> works in double precision, at a third of the speed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> ExpOfNegative(Vector<float> x)
    {
        // exp(−x) = 2ⁿ exp(r), with |r| ≤ ln 2 / 2, where a Taylor series converges fast. ln 2 is in two parts, so that r is exact.
        x = Vector.MinNative(x, new Vector<float>(80));
        Vector<float> n = Vector.Round(x * -1.44269504f);
        Vector<float> r = Vector.MultiplyAddEstimate(n, new(2.12194440e-4f), Vector.MultiplyAddEstimate(n, new(-0.693359375f), -x));
        Vector<float> sum = Vector.MultiplyAddEstimate(r, new(1 / 720f), new(1 / 120f));
        sum = Vector.MultiplyAddEstimate(r, Vector.MultiplyAddEstimate(r, sum, new(1 / 24f)), new(1 / 6f));
        sum = Vector.MultiplyAddEstimate(r, Vector.MultiplyAddEstimate(r, sum, new(0.5f)), Vector<float>.One);
        sum = Vector.MultiplyAddEstimate(r, sum, Vector<float>.One);
        return Vector.AsVectorSingle(Vector.AsVectorInt32(sum) + (Vector.ConvertToInt32Native(n) << 23));
    }

    /// <summary>2^−x for x ≥ 0, to 3e-6 relative; at least 1e-35. It takes half the steps of <see cref="ExpOfNegative"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> HalfToThe(Vector<float> x)
    {
        // Adding 1.5 × 2²³ rounds to a whole number, and leaves that number in the lowest bits. The polynomial is fitted on ±0.5.
        Vector<float> rounder = new(12_582_912);
        x = Vector.MinNative(x, new Vector<float>(116));
        Vector<float> whole = rounder - x;
        Vector<float> rest = rounder - whole - x;
        Vector<float> sum = Vector.MultiplyAddEstimate(
            rest,
            Vector.MultiplyAddEstimate(rest, new(0.00956052956f), new(0.0559172065f)),
            new(0.240249822f)
        );
        sum = Vector.MultiplyAddEstimate(rest, Vector.MultiplyAddEstimate(rest, sum, new(0.693121947f)), new(0.99999919f));
        return Vector.AsVectorSingle(Vector.AsVectorInt32(sum) + (Vector.AsVectorInt32(whole) << 23));
    }
}
