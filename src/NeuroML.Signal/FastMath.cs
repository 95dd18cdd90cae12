using System.Numerics;
using System.Runtime.CompilerServices;

namespace NeuroML.Signal;

internal static class FastMath
{
    /// <summary>exp(−x) for x ≥ 0, to 2e-7 relative; at least 1e-35. <c>Vector.Exp</c> works in double precision, at a third of the speed.</summary>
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
}
