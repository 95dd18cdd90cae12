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
internal readonly ref struct WindowMatcher
{
    private readonly int _delay;
    private readonly int[] _rented;
    private readonly Span<int> _rank;
    private readonly Span<int> _low;
    private readonly Span<int> _high;

    /// <summary>Finds, for each sample, where the sorted samples within the distance begin and end. Dispose of it afterward.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WindowMatcher(ReadOnlySpan<float> signal, int delay, double distance)
    {
        int n = signal.Length;
        int lanes = Vector<float>.Count;
        _delay = delay;
        _rented = ArrayPool<int>.Shared.Rent((7 * n) + (2 * lanes) + 1);
        _rank = _rented.AsSpan(0, n);
        _low = _rented.AsSpan(n, n);
        _high = _rented.AsSpan(2 * n, n);
        Span<int> order = _rented.AsSpan(3 * n, n);
        Span<int> ending = _rented.AsSpan(4 * n, n + 1);
        Span<int> low = _low;
        Span<int> high = _high;
        Span<int> rank = _rank;
        Span<float> sorted = MemoryMarshal.Cast<int, float>(_rented.AsSpan((5 * n) + 1, n + lanes));
        Span<float> reaches = MemoryMarshal.Cast<int, float>(_rented.AsSpan((6 * n) + lanes + 1, n + lanes));
        SampleOrder.Sort(signal, order, sorted[..n]);
        sorted[n..].Fill(float.NaN);
        ending.Clear();
        for (int k = 0; k < n; k += lanes)
        {
            Vector.Widen(new Vector<float>(sorted[k..]), out Vector<double> first, out Vector<double> second);
            Vector
                .Narrow(RoundedDownToFloat(first + Vector.Create(distance)), RoundedDownToFloat(second + Vector.Create(distance)))
                .CopyTo(reaches[k..]);
        }

        // Each search sets out from the end before the last, so that two can be under way at once.
        for (int k = 0, last = 0, earlier = 0; k < order.Length; k++)
        {
            Vector<float> reach = new(reaches[k]);
            int end = earlier;
            int within;
            do
            {
                within = Vector.CountWhereAllBitsSet(Vector.LessThanOrEqual(new Vector<float>(sorted[end..]), reach));
                end += within;
            } while (within == lanes);

            high[order[k]] = end;
            earlier = last;
            last = end;
            ending[end]++;
        }

        // Nearness is mutual, so a run begins after all the samples whose own runs end before it.
        for (int k = 0, ended = 0; k < order.Length; k++)
        {
            (rank[order[k]], low[order[k]]) = (k, ended += ending[k]);
        }
    }

    /// <summary>
    /// Takes the matches of each window with a few hundred others: a word for each window and lane, at a dimension and at the next.
    /// </summary>
    /// <param name="matches">The matches, from the first window on.</param>
    /// <param name="longerMatches">The matches of the longer windows, of which there are as many.</param>
    /// <param name="mirrored">How many of the words stand for their mirror images too, which are left out.</param>
    public delegate void Taker(ReadOnlySpan<ulong> matches, ReadOnlySpan<ulong> longerMatches, int mirrored);

    /// <summary>
    /// The unordered pairs of distinct windows, among the first <paramref name="windows"/>, that match at a dimension and at the next.
    /// </summary>
    public (long Matches, long LongerMatches) CountPairs(int dimension, int windows)
    {
        long all = -windows;
        long allLonger = -windows;
        Match(
            dimension,
            windows,
            useSymmetry: Vector<ulong>.Count % _delay == 0,
            (matches, longer, mirrored) =>
            {
                all += (2 * CountBits(matches[..mirrored])) + CountBits(matches[mirrored..]);
                allLonger += (2 * CountBits(longer[..mirrored])) + CountBits(longer[mirrored..]);
            }
        );
        return (all / 2, allLonger / 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Match(int dimension, int windows, bool useSymmetry, Taker take)
    {
        int n = _rank.Length;
        int lanes = Vector<ulong>.Count;
        int stride = 64 - dimension;
        int words = _delay * ((((windows - 1) / _delay) / stride) + 1);
        Span<int> low = _low;
        Span<int> high = _high;
        Vector<ulong>[] rented = ArrayPool<Vector<ulong>>.Shared.Rent((4 * n) + _delay + 1);
        Span<Vector<ulong>> unions = rented.AsSpan(0, n + 1);
        Span<Vector<ulong>> near = rented.AsSpan(n + 1, n + _delay);
        Span<Vector<ulong>> matches = rented.AsSpan((2 * n) + _delay + 1, windows);
        Span<Vector<ulong>> longer = rented.AsSpan((3 * n) + _delay + 1, windows);
        Span<ulong> bits = MemoryMarshal.Cast<Vector<ulong>, ulong>(unions);
        Span<ulong> owned = stackalloc ulong[lanes];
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

            Vector<ulong> union = default;
            Vector<ulong> mask = new(owned);
            foreach (ref Vector<ulong> accumulated in unions)
            {
                accumulated = union |= accumulated;
            }

            // When the lanes hold an unbroken stretch of windows, the later windows have their turn with it as their own stretch.
            int rows = useSymmetry ? Math.Min(windows, (first + lanes) * stride) : windows;
            Differences(unions, low[..Math.Min(n, rows + (dimension * _delay))], high, near);
            Conjoin(near, dimension, mask, matches[..rows], longer[..rows]);

            take(
                MemoryMarshal.Cast<Vector<ulong>, ulong>(matches[..rows]),
                MemoryMarshal.Cast<Vector<ulong>, ulong>(longer[..rows]),
                useSymmetry ? first * stride * lanes : 0
            );
        }

        ArrayPool<Vector<ulong>>.Shared.Return(rented);
    }

    public void Dispose() => ArrayPool<int>.Shared.Return(_rented);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> RoundedDownToFloat(Vector<double> values)
    {
        Vector<long> bits = Vector.AsVectorInt64(values);
        Vector<long> beyond = new((1L << 29) - 1);
        return Vector.AsVectorDouble((bits + (Vector.IsNegative(bits) & beyond)) & ~beyond);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Differences(
        ReadOnlySpan<Vector<ulong>> unions,
        ReadOnlySpan<int> low,
        ReadOnlySpan<int> high,
        Span<Vector<ulong>> near
    )
    {
        high = high[..low.Length];
        near = near[..low.Length];
        for (int i = 0; i < low.Length; i++)
        {
            near[i] = unions[high[i]] ^ unions[low[i]];
        }
    }

    // Harley and Seal: adders fold four vectors into one whose bits each stand for four, and only that one is counted word by word.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long CountBits(ReadOnlySpan<ulong> words)
    {
        ReadOnlySpan<Vector<ulong>> rest = MemoryMarshal.Cast<ulong, Vector<ulong>>(words);
        Span<Vector<ulong>> fours = stackalloc Vector<ulong>[16];
        Vector<ulong> ones = default;
        Vector<ulong> twos = default;
        long count = 0;
        while (rest.Length >= 4)
        {
            int filled = 0;
            for (; rest.Length >= 4 && filled < fours.Length; rest = rest[4..])
            {
                Vector<ulong> half = ones ^ rest[0] ^ rest[1];
                Vector<ulong> first = Carry(ones, rest[0], rest[1]);
                Vector<ulong> second = Carry(half, rest[2], rest[3]);
                (ones, twos, fours[filled++]) = (half ^ rest[2] ^ rest[3], twos ^ first ^ second, Carry(twos, first, second));
            }

            count += 4 * Plain(fours[..filled]);
        }

        return count + (2 * Plain([twos])) + Plain([ones]) + Plain(rest);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector<ulong> Carry(Vector<ulong> a, Vector<ulong> b, Vector<ulong> c) => (a & b) | ((a ^ b) & c);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static long Plain(ReadOnlySpan<Vector<ulong>> some)
        {
            long bits = 0;
            for (
                ReadOnlySpan<ulong> remaining = MemoryMarshal.Cast<Vector<ulong>, ulong>(some);
                remaining.Length >= 2;
                remaining = remaining[2..]
            )
            {
                bits += BitOperations.PopCount(remaining[0]) + BitOperations.PopCount(remaining[1]);
            }

            return bits;
        }
    }

    // From the last coordinate to the first, of at least two, so that every shift is by one.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Conjoin(
        ReadOnlySpan<Vector<ulong>> near,
        int dimension,
        Vector<ulong> mask,
        Span<Vector<ulong>> matches,
        Span<Vector<ulong>> longer
    )
    {
        nint delay = _delay;
        nint last = dimension * delay;
        longer = longer[..matches.Length];
        ref Vector<ulong> sets = ref MemoryMarshal.GetReference(near[..(matches.Length + (int)last)]);
        for (int i = 0; i < matches.Length; i++)
        {
            ref Vector<ulong> window = ref Unsafe.Add(ref sets, i);
            Vector<ulong> matched = Unsafe.Add(ref window, last - delay);
            Vector<ulong> further = matched & (Unsafe.Add(ref window, last) >>> 1);
            for (nint at = last - (2 * delay); at > 0; at -= delay)
            {
                matched = Unsafe.Add(ref window, at) & (matched >>> 1);
                further = Unsafe.Add(ref window, at) & (further >>> 1);
            }

            matches[i] = window & mask & (matched >>> 1);
            longer[i] = window & mask & (further >>> 1);
        }
    }
}
