using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace NeuroML.Signal;

/// <summary>A symmetric filter of odd length, from <see cref="FirDesign"/>. Safe to share between threads.</summary>
public sealed class FirFilter
{
    private readonly float[] _taps;
    private readonly bool _passesOffset;

    internal FirFilter(double[] taps, bool passesOffset)
    {
        _taps = Array.ConvertAll(taps, tap => (float)tap);
        _passesOffset = passesOffset;
    }

    /// <summary>The number of taps.</summary>
    public int Length => _taps.Length;

    /// <summary>Filters channels × time in place, centred so that nothing is delayed.</summary>
    /// <remarks>
    /// The ends are continued by point reflection. A filter with a low edge also removes each channel's mean, of which its stop band
    /// alone would let about 0.2% through. A NaN spreads over its own channel only.
    /// </remarks>
    public void ApplyZeroPhase(Span<float> samples, int channels)
    {
        int length = ChannelRows.Length(samples, channels), block = 4 * Vector<float>.Count;
        if (length == 0)
        {
            return;
        }

        int size = length + block + _taps.Length;
        float[] padded = ArrayPool<float>.Shared.Rent(size);
        Span<float> results = stackalloc float[block];
        for (int c = 0; c < channels; c++)
        {
            Span<float> channel = samples.Slice(c * length, length);
            float mean = EdgePadding.Centred(channel, _taps.Length / 2, padded.AsSpan(0, size));
            for (int start = 0; start < length; start += block)
            {
                Convolve(padded.AsSpan(start, block + _taps.Length), _passesOffset ? mean : 0, results);
                results[..Math.Min(block, length - start)].CopyTo(channel[start..]);
            }
        }

        ArrayPool<float>.Shared.Return(padded);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Convolve(ReadOnlySpan<float> input, float offset, Span<float> results)
    {
        int lanes = Vector<float>.Count;
        Vector<float> a = default, b = default, c = default, d = default, level = new(offset);
        for (int k = 0; k < _taps.Length; k++)
        {
            Vector<float> tap = new(_taps[k]);
            ReadOnlySpan<float> window = input.Slice(k, 4 * lanes);
            a = Vector.MultiplyAddEstimate(tap, new Vector<float>(window), a);
            b = Vector.MultiplyAddEstimate(tap, new Vector<float>(window[lanes..]), b);
            c = Vector.MultiplyAddEstimate(tap, new Vector<float>(window[(2 * lanes)..]), c);
            d = Vector.MultiplyAddEstimate(tap, new Vector<float>(window[(3 * lanes)..]), d);
        }

        (a + level).CopyTo(results);
        (b + level).CopyTo(results[lanes..]);
        (c + level).CopyTo(results[(2 * lanes)..]);
        (d + level).CopyTo(results[(3 * lanes)..]);
    }
}
