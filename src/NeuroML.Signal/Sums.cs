using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NeuroML.Signal;

/// <summary>
/// Sums in a fixed order. TensorPrimitives groups its additions by memory alignment, so its last bits can differ from one run to the next.
/// </summary>
internal static class Sums
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Dot<T>(ReadOnlySpan<T> first, ReadOnlySpan<T> second)
        where T : struct, INumber<T>
    {
        ReadOnlySpan<Vector<T>> a = MemoryMarshal.Cast<T, Vector<T>>(first);
        ReadOnlySpan<Vector<T>> b = MemoryMarshal.Cast<T, Vector<T>>(second[..first.Length]);
        Vector<T> even = default;
        Vector<T> odd = default;
        for (int i = 1; i < a.Length; i += 2)
        {
            even += a[i - 1] * b[i - 1];
            odd += a[i] * b[i];
        }

        T sum = Vector.Sum(even + odd + (a.Length % 2 == 1 ? a[^1] * b[^1] : default));
        for (int i = a.Length * Vector<T>.Count; i < first.Length; i++)
        {
            sum += first[i] * second[i];
        }

        return sum;
    }

    public static T Norm<T>(ReadOnlySpan<T> values)
        where T : struct, IFloatingPointIeee754<T> => T.Sqrt(Dot(values, values));

    public static float Distance(ReadOnlySpan<float> first, ReadOnlySpan<float> second)
    {
        Span<float> gaps = first.Length <= 4096 ? stackalloc float[first.Length] : new float[first.Length];
        TensorPrimitives.Subtract(first, second, gaps);
        return Norm<float>(gaps);
    }

    /// <summary>Adds up the values in double precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Of(ReadOnlySpan<float> values)
    {
        Vector<double> sums = default;
        int i = 0;
        for (; i <= values.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            Vector.Widen(new Vector<float>(values[i..]), out Vector<double> a, out Vector<double> b);
            sums += a + b;
        }

        double sum = Vector.Sum(sums);
        for (; i < values.Length; i++)
        {
            sum += values[i];
        }

        return sum;
    }
}
