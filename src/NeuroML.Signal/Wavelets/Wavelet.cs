using System.Buffers;
using System.Collections.Concurrent;
using System.Numerics;
using MathNet.Numerics;

namespace NeuroML.Signal;

/// <summary>An orthogonal wavelet, and one step of its discrete transform, as in PyWavelets. Safe to share between threads.</summary>
/// <remarks>Daubechies 1988. The filters come from factoring her polynomial. A symlet takes some of its roots from outside the unit circle.</remarks>
public sealed class Wavelet
{
    // For 2 to 10 vanishing moments: a bit for each root of the upper half-plane, in the order of their real parts.
    private static readonly int[] SymletRoots = [0, 0, 2, 1, 5, 1, 10, 6, 21];

    private static readonly ConcurrentDictionary<string, Wavelet> Known = new();

    private readonly float[] _low, _high;

    private Wavelet(int moments, int outside)
    {
        Complex[] roots = moments == 1 ? [] : new Polynomial(Enumerable.Range(0, moments).Select(k => SpecialFunctions.Binomial(moments - 1 + k, k))).Roots();
        IEnumerable<Complex> zeros = roots.Where(root => root.Imaginary > -1e-9).OrderBy(root => root.Real).SelectMany((root, i) =>
        {
            Complex middle = 1 - (2 * root), zero = middle + Complex.Sqrt((middle * middle) - 1);
            zero = zero.Magnitude < 1 == ((outside >> i & 1) == 0) ? zero : 1 / zero;
            return root.Imaginary > 1e-9 ? [zero, Complex.Conjugate(zero)] : new[] { zero };
        });
        Complex[] taps = zeros.Concat(Enumerable.Repeat(-Complex.One, moments))
            .Aggregate(new[] { Complex.One }, (product, zero) => [.. product.Append(0).Zip(product.Prepend(0), (own, earlier) => own - (zero * earlier))]);
        double scale = Math.Sqrt(2) / taps.Sum(tap => tap.Real);
        _low = Array.ConvertAll(taps, tap => (float)(scale * tap.Real));
        _high = [.. _low.Reverse().Select((tap, k) => k % 2 == 0 ? tap : -tap)];
    }

    /// <summary><c>db1</c> to <c>db10</c>, and <c>sym2</c> to <c>sym10</c>.</summary>
    public static IReadOnlyList<string> Names { get; } = [.. Enumerable.Range(1, 10).Select(n => $"db{n}"), .. Enumerable.Range(2, 9).Select(n => $"sym{n}")];

    /// <summary>The number of taps.</summary>
    public int Length => _low.Length;

    /// <summary>One of <see cref="Names"/>.</summary>
    public static Wavelet Named(string name) => Known.GetOrAdd(name, _ => Names.ToList().IndexOf(name) switch
    {
        < 0 => throw new ArgumentException($"There is no wavelet {name}. Use db1 to db10, or sym2 to sym10.", nameof(name)),
        < 10 and var index => new Wavelet(index + 1, 0),
        var index => new Wavelet(index - 8, SymletRoots[index - 10]),
    });

    /// <summary>Halves a signal into its slow and its fast part.</summary>
    /// <param name="signal">At least one sample.</param>
    /// <param name="periodic">
    /// True continues the signal periodically, as PyWavelets' <c>periodization</c>, which keeps the energy of an even length.
    /// False mirrors it, as <c>symmetric</c>, which adds a few coefficients.
    /// </param>
    public (float[] Approximation, float[] Detail) Split(ReadOnlySpan<float> signal, bool periodic)
    {
        ArgumentOutOfRangeException.ThrowIfZero(signal.Length, nameof(signal));
        int count = (signal.Length + (periodic ? 1 : Length - 1)) / 2, shift = Shift(periodic), size = count + (Length / 2) + Vector<float>.Count;

        // With the even and the odd samples apart, neighbouring outputs read neighbouring inputs.
        float[] phases = ArrayPool<float>.Shared.Rent(2 * size), low = new float[count], high = new float[count];
        for (int i = 0, n = signal.Length; i < 2 * (count + (Length / 2)); i++)
        {
            int at = i - shift, period = periodic ? n + (n % 2) : 2 * n;
            at = (uint)at < (uint)n ? at : ((at % period) + period) % period;
            phases[((i & 1) * size) + (i >> 1)] = signal[at < n ? at : periodic ? n - 1 : period - 1 - at];
        }

        for (int i = 0; i < count; i += Vector<float>.Count)
        {
            Vector<float> slow = default, fast = default;
            for (int k = 0; k < _low.Length; k++)
            {
                Vector<float> values = new(phases, ((k & 1) * size) + i + (k >> 1));
                (slow, fast) = (Vector.MultiplyAddEstimate(values, new(_low[k]), slow), Vector.MultiplyAddEstimate(values, new(_high[k]), fast));
            }

            Lanes.Store(slow, low.AsSpan(i));
            Lanes.Store(fast, high.AsSpan(i));
        }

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
    public float[] Reconstruct(IReadOnlyList<float[]> parts, int length, bool periodic) => Enumerable.Range(1, parts.Count - 1)
        .Aggregate(parts[0], (slow, level) => Join(slow, parts[level], level + 1 < parts.Count ? parts[level + 1].Length : length, periodic));

    /// <summary>The 2^<paramref name="levels"/> packets of equal bandwidth, from the slowest to the fastest.</summary>
    public float[][] Packets(ReadOnlySpan<float> signal, int levels, bool periodic)
    {
        float[][] packets = [signal.ToArray()];
        for (int level = 0; level < levels; level++)
        {
            float[][] halves = new float[2 * packets.Length][];
            for (int p = 0; p < packets.Length; p++)
            {
                // Halving the rate of a fast part turns its spectrum round, so every other packet's halves change places.
                (halves[(2 * p) + (p % 2)], halves[(2 * p) + 1 - (p % 2)]) = Split(packets[p], periodic);
            }

            packets = halves;
        }

        return packets;
    }

    private int Shift(bool periodic) => periodic ? (Length / 2) - 1 : Length - 2;
}
