using System.Numerics;
using System.Runtime.CompilerServices;

namespace NeuroML.Signal;

/// <summary>A forward FFT of any length that transforms one independent signal in each vector lane (Stockham, mixed radix).</summary>
/// <remarks>
/// Written by hand because EEG windows are short, many, and seldom a power of two. benchmarks/ compares it with Math.NET's.
/// A prime factor p costs p²/2, which is small at these lengths.
/// </remarks>
internal sealed class LaneFft
{
    private readonly int _length;
    private readonly int[] _radices;
    private readonly float[] _cos;
    private readonly float[] _sin;

    public LaneFft(int length)
    {
        _length = length;
        _cos = new float[length];
        _sin = new float[length];
        for (int i = 0; i < length; i++)
        {
            (double sin, double cos) = double.SinCosPi(-2.0 * i / length);
            _sin[i] = (float)sin;
            _cos[i] = (float)cos;
        }

        List<int> radices = [];
        for (
            int rest = length, radix = 4;
            rest > 1;
            radix = radix switch
            {
                4 => 2,
                2 => 3,
                _ => radix + 2,
            }
        )
        {
            for (; rest % radix == 0; rest /= radix)
            {
                radices.Add(radix);
            }
        }

        _radices = [.. radices];
    }

    /// <summary>The size of the work space that <see cref="Forward"/> needs.</summary>
    public int WorkLength => 3 * _length;

    /// <summary>
    /// Transforms the signal at the start of <paramref name="work"/>, and returns the part of it that then holds the spectrum.
    /// </summary>
    public Span<LaneComplex> Forward(Span<LaneComplex> work)
    {
        Span<LaneComplex> from = work[.._length];
        Span<LaneComplex> to = work.Slice(_length, _length);
        int stride = 1;
        foreach (int radix in _radices)
        {
            if (radix == 4)
            {
                RadixFour(from, to, stride);
            }
            else if (radix == 2)
            {
                RadixTwo(from, to, stride);
            }
            else
            {
                RadixOdd(from, to, stride, radix, work[(2 * _length)..]);
            }

            Span<LaneComplex> spare = from;
            from = to;
            to = spare;
            stride *= radix;
        }

        return from;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RadixTwo(ReadOnlySpan<LaneComplex> x, Span<LaneComplex> y, int stride)
    {
        int part = _length / 2;
        for (int turn = 0; turn < part; turn += stride)
        {
            for (int q = 0; q < stride; q++)
            {
                LaneComplex a = x[turn + q];
                LaneComplex b = x[turn + q + part];
                y[(2 * turn) + q] = a + b;
                y[(2 * turn) + q + stride] = Twiddle(a - b, turn);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RadixFour(ReadOnlySpan<LaneComplex> x, Span<LaneComplex> y, int stride)
    {
        int part = _length / 4;
        for (int turn = 0; turn < part; turn += stride)
        {
            for (int q = 0; q < stride; q++)
            {
                int input = turn + q;
                int output = (4 * turn) + q;
                LaneComplex a = x[input];
                LaneComplex b = x[input + part];
                LaneComplex c = x[input + (2 * part)];
                LaneComplex d = x[input + (3 * part)];
                LaneComplex evenSum = a + c;
                LaneComplex evenDifference = a - c;
                LaneComplex oddSum = b + d;
                LaneComplex oddDifference = (b - d).TimesI();
                y[output] = evenSum + oddSum;
                y[output + stride] = Twiddle(evenDifference - oddDifference, turn);
                y[output + (2 * stride)] = Twiddle(evenSum - oddSum, 2 * turn);
                y[output + (3 * stride)] = Twiddle(evenDifference + oddDifference, 3 * turn);
            }
        }
    }

    // Outputs j and radix − j share their cosine terms and differ in the sign of their sine terms.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RadixOdd(ReadOnlySpan<LaneComplex> x, Span<LaneComplex> y, int stride, int radix, Span<LaneComplex> pairs)
    {
        int part = _length / radix;
        int half = radix / 2;
        for (int turn = 0; turn < part; turn += stride)
        {
            for (int q = 0; q < stride; q++)
            {
                int input = turn + q;
                int output = (radix * turn) + q;
                LaneComplex first = x[input];
                LaneComplex total = first;
                for (int k = 1; k <= half; k++)
                {
                    LaneComplex a = x[input + (k * part)];
                    LaneComplex b = x[input + ((radix - k) * part)];
                    pairs[(2 * k) - 1] = a + b;
                    pairs[2 * k] = a - b;
                    total += a + b;
                }

                y[output] = total;
                for (int j = 1; j <= half; j++)
                {
                    LaneComplex cosines = first;
                    LaneComplex sines = default;
                    for (int k = 1, angle = 0; k <= half; k++)
                    {
                        angle += j * part;
                        angle -= angle >= _length ? _length : 0;
                        cosines = cosines.AddScaled(pairs[(2 * k) - 1], _cos[angle]);
                        sines = sines.AddScaled(pairs[2 * k], _sin[angle]);
                    }

                    y[output + (j * stride)] = Twiddle(cosines + sines.TimesI(), j * turn);
                    y[output + ((radix - j) * stride)] = Twiddle(cosines - sines.TimesI(), (radix - j) * turn);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private LaneComplex Twiddle(LaneComplex value, int turn) => value.Times(new Vector<float>(_cos[turn]), new Vector<float>(_sin[turn]));
}
