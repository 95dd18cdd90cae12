using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NeuroML.Signal;

/// <summary>Counts the windows of a signal that lie within a distance of each other, 64 pairs to a machine word.</summary>
/// <remarks>
/// The samples within r of one sample are a run of the sorted samples, so their bit set is the difference of two running unions.
/// A word's bits are samples one delay apart, so two windows match where the sets of their coordinates, each shifted by one more,
/// all have a bit. A few words are done at a time, which keeps the memory linear.
/// </remarks>
internal sealed class WindowMatcher
{
    private readonly int _delay;
    private readonly int[] _rank;

    public WindowMatcher(ReadOnlySpan<float> signal, int delay)
    {
        (_delay, Order, Sorted, _rank) = (delay, Sort(signal), new float[signal.Length], new int[signal.Length]);
        for (int k = 0; k < signal.Length; k++)
        {
            (Sorted[k], _rank[Order[k]]) = (signal[Order[k]], k);
        }
    }

    /// <summary>The samples' indices, from the lowest value to the highest.</summary>
    public int[] Order { get; }

    public float[] Sorted { get; }

    /// <summary>Takes the matches of every window with a few hundred others: a word for each window and lane, at a dimension and at the next.</summary>
    public delegate void Taker(ReadOnlySpan<ulong> matches, ReadOnlySpan<ulong> longerMatches);

    /// <summary>The unordered pairs of distinct windows, among the first <paramref name="windows"/>, that match at a dimension and at the next.</summary>
    public (long Matches, long LongerMatches) CountPairs(double distance, int dimension, int windows, bool longer)
    {
        (long all, long allLonger) = (-windows, -windows);
        Match(distance, dimension, windows, (matches, longerMatches) =>
            (all, allLonger) = (all + TensorPrimitives.PopCount(matches), allLonger + (longer ? TensorPrimitives.PopCount(longerMatches) : 0)));
        return (all / 2, allLonger / 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Match(double distance, int dimension, int windows, Taker take)
    {
        int n = Sorted.Length, lanes = Vector<ulong>.Count, stride = 64 - dimension, words = _delay * ((((windows - 1) / _delay) / stride) + 1);
        (int[] low, int[] high) = Runs(distance);
        Vector<ulong>[] rented = ArrayPool<Vector<ulong>>.Shared.Rent((4 * n) + _delay + 1);
        Span<Vector<ulong>> unions = rented.AsSpan(0, n + 1), near = rented.AsSpan(n + 1, n + _delay);
        Span<Vector<ulong>> matches = rented.AsSpan((2 * n) + _delay + 1, windows), longer = rented.AsSpan((3 * n) + _delay + 1, windows);
        Span<ulong> bits = MemoryMarshal.Cast<Vector<ulong>, ulong>(unions), owned = stackalloc ulong[lanes];
        near[n..].Clear();
        for (int first = 0; first < words; first += lanes)
        {
            unions.Clear();
            owned.Clear();
            for (int lane = 0, word = first; lane < lanes && word < words; lane++, word++)
            {
                for (int bit = 0, j = (word % _delay) + (word / _delay * stride * _delay); bit < 64 && j < n; bit++, j += _delay)
                {
                    bits[((_rank[j] + 1) * lanes) + lane] = 1UL << bit;
                    owned[lane] |= bit < stride && j < windows ? 1UL << bit : 0;
                }
            }

            Vector<ulong> union = default, mask = new(owned);
            foreach (ref Vector<ulong> own in unions)
            {
                own = union |= own;
            }

            for (int i = 0; i < low.Length; i++)
            {
                near[i] = unions[high[i]] ^ unions[low[i]];
            }

            for (int i = 0, last = dimension * _delay; i < matches.Length; i++)
            {
                // From the last coordinate to the first, so that every shift is by one.
                Vector<ulong> own = near[i + last - _delay], further = own & (near[i + last] >>> 1);
                for (int at = i + last - (2 * _delay); at >= i; at -= _delay)
                {
                    (own, further) = (near[at] & (own >>> 1), near[at] & (further >>> 1));
                }

                (matches[i], longer[i]) = (own & mask, further & mask);
            }

            take(MemoryMarshal.Cast<Vector<ulong>, ulong>(matches), MemoryMarshal.Cast<Vector<ulong>, ulong>(longer));
        }

        ArrayPool<Vector<ulong>>.Shared.Return(rented);
    }

    // A radix sort, since comparing would take longer than all the counting.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Sort(ReadOnlySpan<float> signal)
    {
        ulong[] from = new ulong[signal.Length], to = new ulong[signal.Length];
        Span<int> starts = stackalloc int[4 * 257];
        for (int i = 0; i < from.Length; i++)
        {
            int raw = BitConverter.SingleToInt32Bits(signal[i]);
            uint key = (uint)(raw ^ ((raw >> 31) | int.MinValue));
            from[i] = ((ulong)i << 32) | key;
            for (int digit = 0; digit < 4; digit++)
            {
                starts[(257 * digit) + 1 + (byte)(key >> (8 * digit))]++;
            }
        }

        for (int digit = 0; digit < 4; digit++, (from, to) = (to, from))
        {
            Span<int> next = starts.Slice(257 * digit, 257);
            for (int value = 1; value < next.Length; value++)
            {
                next[value] += next[value - 1];
            }

            foreach (ulong entry in from)
            {
                to[next[(byte)(entry >> (8 * digit))]++] = entry;
            }
        }

        int[] order = new int[from.Length];
        for (int i = 0; i < order.Length; i++)
        {
            order[i] = (int)(from[i] >> 32);
        }

        return order;
    }

    // For each sample, where the sorted samples within the distance begin and end.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int[] Low, int[] High) Runs(double distance)
    {
        (float[] sorted, int[] low, int[] high) = (Sorted, new int[Sorted.Length], new int[Sorted.Length]);
        for (int k = 0, end = 0; k < sorted.Length; k++)
        {
            // Nearness is mutual, so the first sample that reaches another is where that one's run begins.
            for (double own = sorted[k]; end < sorted.Length && sorted[end] - own <= distance; end++)
            {
                low[Order[end]] = k;
            }

            high[Order[k]] = end;
        }

        return (low, high);
    }
}
