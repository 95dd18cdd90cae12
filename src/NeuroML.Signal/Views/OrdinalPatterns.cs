using System.Numerics;
using System.Runtime.CompilerServices;

namespace NeuroML.Signal;

/// <summary>Counts the orders in which three samples, a lag apart, stand (Bandt and Pompe 2002). No gain changes them.</summary>
internal static class OrdinalPatterns
{
    /// <summary>Each pattern as the ranks of its three samples. Of two equal samples, the earlier counts as the higher.</summary>
    public static IReadOnlyList<string> Names { get; } = ["321", "312", "213", "231", "132", "123"];

    /// <summary>Adds to the count of each of <see cref="Names"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Count(ReadOnlySpan<float> signal, int lag, Span<long> counts)
    {
        Span<Vector<int>> sums = stackalloc Vector<int>[counts.Length];
        int triples = signal.Length - (2 * lag);
        for (int i = 0; i < triples; i += Vector<float>.Count)
        {
            Vector<float> first = Load(signal[i..]);
            Vector<float> second = Load(signal[(i + lag)..]);
            Vector<float> third = Load(signal[(i + (2 * lag))..]);
            Vector<int> inside = Lanes.First(triples - i);
            Vector<int> risesFirst = Vector.LessThan(first, second);
            Vector<int> risesNext = Vector.LessThan(second, third);
            Vector<int> endsHigher = Vector.LessThan(first, third);
            Vector<int> trough = inside & ~risesFirst & risesNext;
            Vector<int> peak = inside & risesFirst & ~risesNext;

            // A true lane is −1, so subtracting a mask counts it.
            sums[0] -= inside & ~risesFirst & ~risesNext;
            sums[1] -= trough & ~endsHigher;
            sums[2] -= trough & endsHigher;
            sums[3] -= peak & ~endsHigher;
            sums[4] -= peak & endsHigher;
            sums[5] -= inside & risesFirst & risesNext;
        }

        for (int pattern = 0; pattern < counts.Length; pattern++)
        {
            counts[pattern] += Vector.Sum(sums[pattern]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Load(ReadOnlySpan<float> samples) =>
        samples.Length >= Vector<float>.Count ? new Vector<float>(samples) : LoadPadded(samples);

    private static Vector<float> LoadPadded(ReadOnlySpan<float> samples)
    {
        Span<float> padded = stackalloc float[Vector<float>.Count];
        samples.CopyTo(padded);
        return new Vector<float>(padded);
    }
}
