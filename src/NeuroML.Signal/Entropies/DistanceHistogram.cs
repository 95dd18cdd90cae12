using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NeuroML.Signal;

/// <summary>Counts the distances between all of a signal's windows into equal bins, without storing them.</summary>
/// <remarks>
/// A bin's number fits a byte, so a batch of them is compared with each edge many at a time. That beats counting them one by one.
/// </remarks>
internal static class DistanceHistogram
{
    // A byte counts this many batches without overflowing.
    private const int Batch = 255;

    // A distance on an edge belongs to the upper bin, and rounding must not drop it into the lower.
    private const double Slack = 1e-5;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Of(ReadOnlySpan<float> x, int m, int t, double least, double most, int bins)
    {
        // Each coordinate of the windows in units of a bin. A window beyond the end is far from all, and lies below no edge.
        int lanes = Vector<float>.Count;
        int windows = x.Length - ((m - 1) * t);
        int size = windows + (4 * lanes);
        int filled = 0;
        double scale = bins / (most - least);
        float[] scaled = new float[m * size];
        scaled.AsSpan(windows, 4 * lanes).Fill(1e6f);
        for (int k = 0; k < m; k++)
        {
            for (int i = 0; i < windows; i++)
            {
                scaled[(k * size) + i] = (float)(((double)x[i + (k * t)] - x[k * t]) * scale);
            }
        }

        Span<Vector<int>> batch = stackalloc Vector<int>[Batch];
        Vector<float> origin = new((float)((least * scale) - Slack));
        Vector<float> beyond = new(100);
        double[] below = new double[bins + 1];
        for (int i = 0; i < windows - 1; i++)
        {
            for (int j = i + 1; j < windows; j += 4 * lanes)
            {
                Vector<float> a = default;
                Vector<float> b = default;
                Vector<float> c = default;
                Vector<float> d = default;
                for (int start = 0; start < scaled.Length; start += size)
                {
                    ref float others = ref scaled[start + j];
                    Vector<float> reference = new(scaled[start + i]);
                    (a, b) = (Further(a, reference, ref others, 0), Further(b, reference, ref others, 1));
                    (c, d) = (Further(c, reference, ref others, 2), Further(d, reference, ref others, 3));
                }

                batch[filled++] =
                    Bin(a, origin, beyond)
                    | (Bin(b, origin, beyond) << 8)
                    | (Bin(c, origin, beyond) << 16)
                    | (Bin(d, origin, beyond) << 24);
                if (filled == Batch)
                {
                    Count(batch, below);
                    filled = 0;
                }
            }
        }

        Count(batch[..filled], below);
        below[^1] = windows * (windows - 1.0) / 2;
        return [.. below.Skip(1).Zip(below, (upper, lower) => upper - lower)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Further(Vector<float> sofar, Vector<float> reference, ref float others, int part) =>
        Vector.MaxNative(sofar, Vector.Abs(Vector.LoadUnsafe(ref others, (nuint)(part * Vector<float>.Count)) - reference));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Bin(Vector<float> distance, Vector<float> origin, Vector<float> beyond) =>
        Vector.ConvertToInt32Native(Vector.ClampNative(distance - origin, default, beyond));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Count(ReadOnlySpan<Vector<int>> batch, double[] below)
    {
        for (int edge = 1; edge < below.Length - 1; edge += 4)
        {
            Vector<sbyte> a = default;
            Vector<sbyte> b = default;
            Vector<sbyte> c = default;
            Vector<sbyte> d = default;
            Vector<sbyte> first = new((sbyte)edge);
            Vector<sbyte> second = first + Vector<sbyte>.One;
            Vector<sbyte> third = second + Vector<sbyte>.One;
            Vector<sbyte> fourth = third + Vector<sbyte>.One;
            foreach (Vector<sbyte> some in MemoryMarshal.Cast<Vector<int>, Vector<sbyte>>(batch))
            {
                (a, b) = (a - Vector.LessThan(some, first), b - Vector.LessThan(some, second));
                (c, d) = (c - Vector.LessThan(some, third), d - Vector.LessThan(some, fourth));
            }

            ReadOnlySpan<Vector<sbyte>> counts = [a, b, c, d];
            for (int k = 0; k < Math.Min(4, below.Length - 1 - edge); k++)
            {
                Vector.Widen(Vector.AsVectorByte(counts[k]), out Vector<ushort> low, out Vector<ushort> high);
                below[edge + k] += Vector.Sum(low + high);
            }
        }
    }
}
