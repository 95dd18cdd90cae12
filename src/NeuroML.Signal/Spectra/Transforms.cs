using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.InteropServices;
using MathNet.Numerics.IntegralTransforms;

namespace NeuroML.Signal;

/// <summary>Fourier transforms of several signals of one length.</summary>
internal static class Transforms
{
    // Above this prime factor, Math.NET's transform of any length is the faster.
    private const int LargestFactor = 500;

    private static readonly ConcurrentDictionary<int, LaneFft?> Plans = [];

    /// <summary>Transforms each row, in place, without scaling. With the two parts exchanged, that is the inverse.</summary>
    public static void Forward(float[][] real, float[][] imaginary)
    {
        int length = real[0].Length;
        int lanes = Vector<float>.Count;
        if (Plans.Count > 32)
        {
            Plans.Clear();
        }

        if (Plans.GetOrAdd(length, Plan) is not { } fft)
        {
            Array.ForEach([.. real.Zip(imaginary)], row => Fourier.Forward(row.First, row.Second, FourierOptions.NoScaling));
            return;
        }

        LaneComplex[] work = System.Buffers.ArrayPool<LaneComplex>.Shared.Rent(fft.WorkLength);
        for (int first = 0; first < real.Length; first += lanes)
        {
            Span<float> input = MemoryMarshal.Cast<LaneComplex, float>(work.AsSpan(0, length));
            input.Clear();
            for (int row = first; row < Math.Min(real.Length, first + lanes); row++)
            {
                for (int i = 0, at = row - first; i < length; i++, at += 2 * lanes)
                {
                    input[at] = real[row][i];
                    input[at + lanes] = imaginary[row][i];
                }
            }

            ReadOnlySpan<float> output = MemoryMarshal.Cast<LaneComplex, float>(fft.Forward(work));
            for (int row = first; row < Math.Min(real.Length, first + lanes); row++)
            {
                for (int i = 0, at = row - first; i < length; i++, at += 2 * lanes)
                {
                    real[row][i] = output[at];
                    imaginary[row][i] = output[at + lanes];
                }
            }
        }

        System.Buffers.ArrayPool<LaneComplex>.Shared.Return(work);
    }

    private static LaneFft? Plan(int length)
    {
        int rest = length;
        for (int factor = 2; factor <= LargestFactor && rest > 1; factor += rest % factor == 0 ? 0 : 1)
        {
            rest /= rest % factor == 0 ? factor : 1;
        }

        return rest == 1 ? new LaneFft(length) : null;
    }
}
