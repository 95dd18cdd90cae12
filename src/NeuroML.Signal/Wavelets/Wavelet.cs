using System.Buffers;
using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace NeuroML.Signal;

/// <summary>An orthogonal wavelet, and one step of its discrete transform, as in PyWavelets. Safe to share between threads.</summary>
/// <remarks>
/// Daubechies 1988. The filters come from factoring her polynomial. A symlet takes some of its roots from outside the unit circle.
/// </remarks>
public sealed class Wavelet
{
    // For 2 to 10 vanishing moments: a bit for each root of the upper half-plane, in the order of their real parts.
    private static readonly int[] SymletRoots = [0, 0, 2, 1, 5, 1, 10, 6, 21];

    private static readonly ConcurrentDictionary<string, Wavelet> Known = new();

    private readonly float[] _low;
    private readonly float[] _high;

    // Those two in turn, each tap in every lane.
    private readonly Vector<float>[] _taps;

    private Wavelet(int moments, int outside)
    {
        Complex[] roots =
            moments == 1
                ? []
                : new Polynomial(Enumerable.Range(0, moments).Select(k => SpecialFunctions.Binomial(moments - 1 + k, k))).Roots();
        IEnumerable<Complex> zeros = roots
            .Where(root => root.Imaginary > -1e-9)
            .OrderBy(root => root.Real)
            .SelectMany(
                (root, i) =>
                {
                    Complex middle = 1 - (2 * root);
                    Complex zero = middle + Complex.Sqrt((middle * middle) - 1);
                    zero = zero.Magnitude < 1 == ((outside >> i & 1) == 0) ? zero : 1 / zero;
                    return root.Imaginary > 1e-9 ? [zero, Complex.Conjugate(zero)] : new[] { zero };
                }
            );
        Complex[] taps = zeros
            .Concat(Enumerable.Repeat(-Complex.One, moments))
            .Aggregate(
                new[] { Complex.One },
                (product, zero) => [.. product.Append(0).Zip(product.Prepend(0), (coefficient, earlier) => coefficient - (zero * earlier))]
            );
        double scale = Math.Sqrt(2) / taps.Sum(tap => tap.Real);
        _low = Array.ConvertAll(taps, tap => (float)(scale * tap.Real));
        _high = [.. _low.Reverse().Select((tap, k) => k % 2 == 0 ? tap : -tap)];
        _taps = [.. _low.Zip(_high).SelectMany(taps => new[] { new Vector<float>(taps.First), new(taps.Second) })];
    }

    /// <summary><c>db1</c> to <c>db10</c>, and <c>sym2</c> to <c>sym10</c>.</summary>
    public static IReadOnlyList<string> Names { get; } =
    [.. Enumerable.Range(1, 10).Select(n => $"db{n}"), .. Enumerable.Range(2, 9).Select(n => $"sym{n}")];

    /// <summary>The number of taps.</summary>
    public int Length => _low.Length;

    /// <summary>One of <see cref="Names"/>.</summary>
    public static Wavelet Named(string name) =>
        Known.GetOrAdd(
            name,
            _ =>
                Names.ToList().IndexOf(name) switch
                {
                    < 0 => throw new ArgumentException($"There is no wavelet {name}. Use db1 to db10, or sym2 to sym10.", nameof(name)),
                    < 10 and var index => new Wavelet(index + 1, 0),
                    var index => new Wavelet(index - 8, SymletRoots[index - 10]),
                }
        );

    /// <summary>Halves a signal into its slow and its fast part.</summary>
    /// <param name="signal">At least one sample.</param>
    /// <param name="periodic">
    /// True continues the signal periodically, as PyWavelets' <c>periodization</c>, which keeps the energy of an even length.
    /// False mirrors it, as <c>symmetric</c>, which adds a few coefficients.
    /// </param>
    public (float[] Approximation, float[] Detail) Split(ReadOnlySpan<float> signal, bool periodic)
    {
        ArgumentOutOfRangeException.ThrowIfZero(signal.Length, nameof(signal));
        int count = Half(signal.Length, periodic);
        float[] low = new float[count];
        float[] high = new float[count];
        float[] phases = ArrayPool<float>.Shared.Rent(2 * PhaseSize(count));
        Halve(signal, periodic, low, high, phases);
        ArrayPool<float>.Shared.Return(phases);
        return (low, high);
    }

    /// <summary>The reverse of <see cref="Split"/>, for a signal of <paramref name="length"/> samples.</summary>
    public float[] Join(ReadOnlySpan<float> approximation, ReadOnlySpan<float> detail, int length, bool periodic)
    {
        float[] signal = new float[length];
        for (int i = 0, period = length + (length % 2); i < approximation.Length; i++)
        {
            for (int k = 0; k < _low.Length; k++)
            {
                int at = (2 * i) + k - Shift(periodic);
                at = periodic ? ((at % period) + period) % period : at;
                if ((uint)at < (uint)length)
                {
                    signal[at] += (approximation[i] * _low[k]) + (detail[i] * _high[k]);
                }
            }
        }

        return signal;
    }

    /// <summary>The last approximation, and then the details from the slowest to the fastest, as <c>wavedec</c>.</summary>
    public float[][] Decompose(ReadOnlySpan<float> signal, int levels, bool periodic)
    {
        float[][] parts = new float[levels + 1][];
        parts[0] = signal.ToArray();
        for (int level = levels; level > 0; level--)
        {
            (parts[0], parts[level]) = Split(parts[0], periodic);
        }

        return parts;
    }

    /// <summary>The reverse of <see cref="Decompose"/>.</summary>
    public float[] Reconstruct(IReadOnlyList<float[]> parts, int length, bool periodic) =>
        Enumerable
            .Range(1, parts.Count - 1)
            .Aggregate(
                parts[0],
                (slow, level) => Join(slow, parts[level], level + 1 < parts.Count ? parts[level + 1].Length : length, periodic)
            );

    /// <summary>The 2^<paramref name="levels"/> packets of equal bandwidth, from the slowest to the fastest.</summary>
    public float[][] Packets(ReadOnlySpan<float> signal, int levels, bool periodic)
    {
        ArgumentOutOfRangeException.ThrowIfZero(signal.Length, nameof(signal));
        int last = Enumerable.Range(0, levels).Aggregate(signal.Length, (length, _) => Half(length, periodic));
        int room = last << levels;
        float[] rented = ArrayPool<float>.Shared.Rent((2 * room) + (2 * PhaseSize(Math.Max(last, Half(signal.Length, periodic)))));
        ReadOnlySpan<float> whole = signal;
        for (int level = 0, length = signal.Length; level < levels; level++, length = Half(length, periodic))
        {
            Span<float> halves = rented.AsSpan(level % 2 * room, room);
            for (int p = 0, half = Half(length, periodic); p < 1 << level; p++)
            {
                // Halving the rate of a fast part turns its spectrum round, so every other packet's halves change places.
                Span<float> low = halves.Slice(((2 * p) + (p % 2)) * half, half);
                Span<float> high = halves.Slice(((2 * p) + 1 - (p % 2)) * half, half);
                Halve(whole.Slice(p * length, length), periodic, low, high, rented.AsSpan(2 * room));
            }

            whole = halves;
        }

        float[][] packets = new float[1 << levels][];
        for (int p = 0; p < packets.Length; p++)
        {
            packets[p] = whole.Slice(p * last, last).ToArray();
        }

        ArrayPool<float>.Shared.Return(rented);
        return packets;
    }

    // This splits the continued signal, from −shift on, into its even and its odd samples. Within the signal it takes two vectors at once.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Deinterleave(ReadOnlySpan<float> signal, int shift, bool periodic, Span<float> even, Span<float> odd)
    {
        int lanes = Vector<float>.Count;
        int n = signal.Length;
        int period = periodic ? n + (n % 2) : 2 * n;
        int inside = Math.Min(even.Length, (n + shift) / 2);
        for (int i = 0; i < even.Length; i++)
        {
            if (i < inside && 2 * Math.Min(i, inside - lanes) >= shift)
            {
                i = Math.Min(i, inside - lanes);
                Vector<ulong> first = Vector.AsVectorUInt64(new Vector<float>(signal[((2 * i) - shift)..]));
                Vector<ulong> second = Vector.AsVectorUInt64(new Vector<float>(signal[((2 * i) - shift + lanes)..]));
                Vector.AsVectorSingle(Vector.Narrow(first, second)).CopyTo(even[i..]);
                Vector.AsVectorSingle(Vector.Narrow(first >>> 32, second >>> 32)).CopyTo(odd[i..]);
                i += lanes - 1;
            }
            else
            {
                even[i] = signal[Place((2 * i) - shift, n, period, periodic)];
                odd[i] = signal[Place((2 * i) + 1 - shift, n, period, periodic)];
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static int Place(int at, int n, int period, bool periodic)
        {
            while ((uint)at >= (uint)period)
            {
                at += at < 0 ? period : -period;
            }

            if (at < n)
            {
                return at;
            }

            return periodic ? n - 1 : period - 1 - at;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Halve(ReadOnlySpan<float> signal, bool periodic, Span<float> low, Span<float> high, Span<float> phases)
    {
        // With the even and the odd samples apart, neighbouring outputs read neighbouring inputs.
        int count = low.Length;
        int size = PhaseSize(count);
        phases = phases[..(2 * size)];
        Deinterleave(signal, Shift(periodic), periodic, phases[..(count + (Length / 2))], phases.Slice(size, count + (Length / 2)));
        ref Vector<float> taps = ref _taps[0];
        nuint pairs = (nuint)Length / 2;
        for (int i = 0; i < count; i += Vector<float>.Count)
        {
            Vector<float> slow = default;
            Vector<float> fast = default;
            Vector<float> oddSlow = default;
            Vector<float> oddFast = default;

            // The last vector overlaps the one before, so that it too is whole.
            i = Math.Max(0, Math.Min(i, count - Vector<float>.Count));
            ref float evens = ref phases[i];
            ref float odds = ref phases[size + i];
            for (nuint k = 0; k < pairs; k++)
            {
                Vector<float> even = Vector.LoadUnsafe(ref evens, k);
                Vector<float> odd = Vector.LoadUnsafe(ref odds, k);
                ref Vector<float> tap = ref Unsafe.Add(ref taps, 4 * k);
                slow = Vector.MultiplyAddEstimate(even, tap, slow);
                fast = Vector.MultiplyAddEstimate(even, Unsafe.Add(ref tap, 1), fast);
                oddSlow = Vector.MultiplyAddEstimate(odd, Unsafe.Add(ref tap, 2), oddSlow);
                oddFast = Vector.MultiplyAddEstimate(odd, Unsafe.Add(ref tap, 3), oddFast);
            }

            Lanes.Store(slow + oddSlow, low[i..]);
            Lanes.Store(fast + oddFast, high[i..]);
        }
    }

    private int Half(int length, bool periodic) => (length + (periodic ? 1 : Length - 1)) / 2;

    private int PhaseSize(int count) => count + (Length / 2) + Vector<float>.Count;

    private int Shift(bool periodic) => periodic ? (Length / 2) - 1 : Length - 2;
}
