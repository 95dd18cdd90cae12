using System.Numerics;
using System.Runtime.CompilerServices;

namespace NeuroML.Signal;

/// <summary>The entropies that compare every window with every other, by their largest difference in any coordinate.</summary>
internal static class PairwiseEntropy
{
    public static double Sample(ReadOnlySpan<float> x, int m, int t, double r)
    {
        int windows = x.Length - (m * t);
        using WindowMatcher matcher = new(x, t, r);
        (long matches, long longer) = matcher.CountPairs(m, windows);
        return longer == 0 ? Math.Log(windows * (windows - 1.0) / 2) : Math.Log((double)matches / longer);
    }

    public static double Approximate(ReadOnlySpan<float> x, int m, int t, double r)
    {
        int[] counts = new int[x.Length - ((m - 1) * t)];
        int[] longerCounts = new int[counts.Length];
        using WindowMatcher matcher = new(x, t, r);
        matcher.Match(
            m,
            counts.Length,
            useSymmetry: false,
            (matches, longer, _) =>
            {
                for (int i = 0; i < matches.Length; i++)
                {
                    counts[i / Vector<ulong>.Count] += BitOperations.PopCount(matches[i]);
                    longerCounts[i / Vector<ulong>.Count] += BitOperations.PopCount(longer[i]);
                }
            }
        );
        return Phi(counts) - Phi(longerCounts[..^t]);

        static double Phi(int[] matchCounts) => matchCounts.Average(count => Math.Log(count)) - Math.Log(matchCounts.Length);
    }

    public static double Distribution(ReadOnlySpan<float> x, int m, int t)
    {
        int windows = x.Length - ((m - 1) * t);
        double pairs = windows * (windows - 1.0) / 2;
        double least = Nearest(x, m, t);
        double most = 0;
        for (int k = 0; k < m; k++)
        {
            most = Math.Max(most, (double)TensorPrimitives.Max(x.Slice(k * t, windows)) - TensorPrimitives.Min(x.Slice(k * t, windows)));
        }

        int bins = (int)Math.Ceiling(Math.Log2(pairs) + 1);
        return most == least ? 0 : Entropy.Shannon(DistanceHistogram.Of(x, m, t, least, most, bins)) / Math.Log(bins);
    }

    public static double Fuzzy(ReadOnlySpan<float> x, int m, int t, double r, double spread)
    {
        int windows = x.Length - (m * t);
        return Math.Log(Likeness(x, m, t, windows, spread * Math.Sqrt(r)) / Likeness(x, m + 1, t, windows, spread * Math.Sqrt(r)));
    }

    // Along the sorted first coordinates, a window can be nearer than the best so far only to the next few.
    private static double Nearest(ReadOnlySpan<float> x, int m, int t)
    {
        int[] order = new int[x.Length];
        SampleOrder.Sort(x, order, new float[x.Length]);
        int windows = x.Length - ((m - 1) * t);
        int[] starts = Array.FindAll(order, start => start < windows);
        double best = double.MaxValue;
        for (int a = 0; a < starts.Length; a++)
        {
            for (int b = a + 1; b < starts.Length && (double)x[starts[b]] - x[starts[a]] < best; b++)
            {
                double distance = 0;
                for (int k = 0; k < m; k++)
                {
                    distance = Math.Max(distance, Math.Abs((double)x[starts[a] + (k * t)] - x[starts[b] + (k * t)]));
                }

                best = Math.Min(best, distance);
            }
        }

        return best;
    }

    // The sum over pairs of exp(−(d / unit)²), for windows less their own means.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Likeness(ReadOnlySpan<float> x, int dimension, int t, int windows, double unit)
    {
        // A window beyond the end is infinitely far from all. A centred window of two is settled by its first coordinate.
        int size = windows + Vector<float>.Count;
        int coordinates = dimension == 2 ? 1 : dimension;
        float[] centred = new float[coordinates * size];
        centred.AsSpan(windows, Vector<float>.Count).Fill(1e15f);
        for (int i = 0; i < windows; i++)
        {
            double mean = 0;
            for (int k = 0; k < dimension; k++)
            {
                mean += x[i + (k * t)] / (double)dimension;
            }

            for (int k = 0; k < coordinates; k++)
            {
                centred[(k * size) + i] = (float)((x[i + (k * t)] - mean) / (unit * Math.Sqrt(Math.Log(2))));
            }
        }

        double total = 0;
        ref float values = ref centred[0];
        for (int i = 0; i < windows - 1; i++)
        {
            Vector<float> sum = default;
            Vector<float> reference = new(centred[i]);
            for (int j = i + 1; j < windows; j += Vector<float>.Count)
            {
                Vector<float> gap = Vector.LoadUnsafe(ref values, (nuint)j) - reference;
                Vector<float> square = gap * gap;
                for (int start = size; start < centred.Length; start += size)
                {
                    gap = Vector.LoadUnsafe(ref values, (nuint)(start + j)) - new Vector<float>(Unsafe.Add(ref values, start + i));
                    square = Vector.MaxNative(square, gap * gap);
                }

                sum += FastMath.HalfToThe(square);
            }

            total += Vector.Sum(sum);
        }

        return total;
    }
}
