using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace NeuroML.Signal;

/// <summary>The entropies that count patterns, in one pass.</summary>
internal static class PatternEntropy
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Permutation(ReadOnlySpan<float> x, int m, int t, bool weighted)
    {
        double[] weights = new double[(int)MathNet.Numerics.SpecialFunctions.Factorial(m)];
        for (int i = 0; i + ((m - 1) * t) < x.Length; i++)
        {
            // Lehmer's code numbers the orders: for each sample, how many later ones are smaller.
            int pattern = 0;
            double size = 0;
            double step = 0;
            for (int a = 0; a < m; a++)
            {
                float value = x[i + (a * t)];
                pattern *= m - a;
                for (int b = a + 1; b < m; b++)
                {
                    pattern += x[i + (b * t)] < value ? 1 : 0;
                }

                size += Math.Abs(value);
                step += a == 0 ? 0 : Math.Abs((double)value - x[i + ((a - 1) * t)]);
            }

            weights[pattern] += weighted ? (size / m) + (step / (m - 1)) : 1;
        }

        return Entropy.Shannon(weights) / Math.Log(2);
    }

    public static double Attention(ReadOnlySpan<float> x)
    {
        // Maxima and minima take turns. So gaps of one or two, from an even or an odd one, make the four lists.
        ArraySegment<int> extrema = Extrema.Find(x).Places;
        return Enumerable
            .Range(0, 4)
            .Average(list =>
            {
                int first = list % 2;
                int step = 1 + (list / 2);
                double[] counts =
                [
                    .. Enumerable
                        .Range(0, Math.Max(0, extrema.Count - step - first + 1) / 2)
                        .CountBy(k => extrema[first + (2 * k) + step] - extrema[first + (2 * k)])
                        .Select(gap => (double)gap.Value),
                ];
                return Entropy.Shannon(counts) / Math.Log(2);
            });
    }

    public static double Dispersion(ReadOnlySpan<float> x, int m, int t, int classes, bool fluctuation)
    {
        Moments moments = Moments.Of(x);
        int[] symbols = Symbols(
            x,
            [.. Enumerable.Range(1, classes - 1).Select(k => Normal.InvCDF(moments.Mean, Math.Sqrt(moments.Variance), (double)k / classes))]
        );
        int[] words = fluctuation
            ? Words([.. symbols.Skip(t).Zip(symbols, (next, current) => next - current + classes - 1)], m - 1, t, (2 * classes) - 1)
            : Words(symbols, m, t, classes);
        return Entropy.Shannon([.. words.CountBy(word => word).Select(word => (double)word.Value)]);
    }

    // EntropyHub weights each transition by its word's share alone, and leaves out the last (m − 1) t of them.
    public static double Symbolic(ReadOnlySpan<float> x, int m, int t, int classes)
    {
        float[] sorted = x.ToArray();
        Array.Sort(sorted);
        int[] symbols = Symbols(
            x,
            [.. Enumerable.Range(1, classes - 1).Select(k => (double)sorted[((((long)k * sorted.Length) + classes - 1) / classes) - 1])]
        );
        int[] words = Words(symbols, m, t, classes);
        Dictionary<int, double> shares = words
            .CountBy(word => word)
            .ToDictionary(word => word.Key, word => (double)word.Value / words.Length);
        double transitions = words
            .Take(words.Length - (m * t))
            .Select((word, i) => (word * classes) + symbols[i + (m * t)])
            .CountBy(pair => pair)
            .GroupBy(pair => pair.Key / classes, pair => pair.Value)
            .Sum(next => next.Sum(count => shares[next.Key] * Math.Log(shares[next.Key] * count / next.Sum())));
        return (Entropy.Shannon([.. shares.Values]) - transitions) / ((m + 1) * Math.Log(classes));
    }

    // How many thresholds each sample reaches.
    private static int[] Symbols(ReadOnlySpan<float> x, double[] thresholds)
    {
        int[] symbols = new int[x.Length];
        foreach (double threshold in thresholds)
        {
            for (int i = 0; i < symbols.Length; i++)
            {
                symbols[i] += x[i] >= threshold ? 1 : 0;
            }
        }

        return symbols;
    }

    private static int[] Words(int[] symbols, int length, int delay, int alphabet)
    {
        int[] words = new int[symbols.Length - ((length - 1) * delay)];
        for (int k = 0; k < length; k++)
        {
            TensorPrimitives.MultiplyAdd<int>(words, alphabet, symbols.AsSpan(k * delay, words.Length), words);
        }

        return words;
    }
}
