using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.IntegralTransforms;

namespace NeuroML.Signal;

/// <summary>A symmetric filter of odd length, from <see cref="FirDesign"/>. Safe to share between threads.</summary>
public sealed class FirFilter
{
    private const int ShortestBlock = 512;

    private readonly bool _passesOffset;
    private readonly Lazy<(LaneFft Fft, float[] Gains)> _plan;

    internal FirFilter(double[] taps, bool passesOffset)
    {
        Length = taps.Length;
        _passesOffset = passesOffset;
        _plan = new(() => Plan(taps));
    }

    /// <summary>The number of taps.</summary>
    public int Length { get; }

    /// <summary>Filters channels × time in place, centred so that nothing is delayed.</summary>
    /// <remarks>
    /// The ends are continued by point reflection. A filter with a low edge also removes each channel's mean, of which its stop band
    /// alone would let about 0.2% through. A NaN spreads over its own channel only.
    /// </remarks>
    public void ApplyZeroPhase(Span<float> samples, int channels)
    {
        int length = ChannelRows.Length(samples, channels);
        int lanes = Vector<float>.Count;
        if (length == 0)
        {
            return;
        }

        (LaneFft fft, float[] gains) = _plan.Value;
        int size = length + Length - 1;
        float[] padded = ArrayPool<float>.Shared.Rent(checked(Math.Min(lanes, channels) * size));
        Vector<float>[] rented = ArrayPool<Vector<float>>.Shared.Rent(size);
        LaneComplex[] work = ArrayPool<LaneComplex>.Shared.Rent(fft.WorkLength);
        float[] levels = new float[lanes];
        for (int first = 0; first < channels; first += lanes)
        {
            int[] starts = Interleaving.Starts(first, lanes, channels, length);
            for (int lane = 0; lane < starts.Length; lane++)
            {
                levels[lane] =
                    EdgePadding.Centred(samples.Slice(starts[lane], length), Length / 2, padded.AsSpan(lane * size, size))
                    * (_passesOffset ? 1 : 0);
            }

            Interleaving.Gather(padded, Interleaving.Starts(0, lanes, starts.Length, size), rented.AsSpan(0, size));
            Convolve(rented.AsSpan(0, size), fft, gains, work, new Vector<float>(levels));
            Interleaving.Scatter(rented.AsSpan(0, length), samples, starts);
        }

        ArrayPool<float>.Shared.Return(padded);
        ArrayPool<Vector<float>>.Shared.Return(rented);
        ArrayPool<LaneComplex>.Shared.Return(work);
    }

    // With its middle at the block's beginning, a symmetric filter has a real spectrum.
    private static (LaneFft, float[]) Plan(double[] taps)
    {
        Complex[] ring = new Complex[Math.Max(ShortestBlock, BitOperations.RoundUpToPowerOf2((uint)(2 * taps.Length)))];
        for (int k = 0; k < taps.Length; k++)
        {
            ring[(k - (taps.Length / 2) + ring.Length) % ring.Length] = taps[k];
        }

        Fourier.Forward(ring, FourierOptions.NoScaling);
        return (new LaneFft(ring.Length), Array.ConvertAll(ring, gain => (float)(gain.Real / ring.Length)));
    }

    // Overlap-save, with two blocks as the two parts of one transform. Exchanging those parts turns it into its inverse.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Convolve(Span<Vector<float>> signal, LaneFft fft, float[] gains, Span<LaneComplex> work, Vector<float> level)
    {
        int valid = gains.Length - Length + 1;
        int length = signal.Length - Length + 1;
        for (int start = 0; start < length; start += 2 * valid)
        {
            for (int i = 0; i < gains.Length; i++)
            {
                work[i] = new LaneComplex(
                    start + i < signal.Length ? signal[start + i] : default,
                    start + valid + i < signal.Length ? signal[start + valid + i] : default
                );
            }

            ReadOnlySpan<LaneComplex> spectrum = fft.Forward(work);
            for (int i = 0; i < gains.Length; i++)
            {
                work[i] = new LaneComplex(spectrum[i].Imaginary * gains[i], spectrum[i].Real * gains[i]);
            }

            ReadOnlySpan<LaneComplex> filtered = fft.Forward(work)[(Length / 2)..];
            for (int i = 0; i < 2 * valid && start + i < length; i++)
            {
                signal[start + i] = level + (i < valid ? filtered[i].Imaginary : filtered[i - valid].Real);
            }
        }
    }
}
