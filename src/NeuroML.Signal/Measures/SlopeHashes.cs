using System.Runtime.CompilerServices;

namespace NeuroML.Signal;

/// <summary>
/// Hashes of a signal's shape at places that the signal itself picks, so that a copy has the same ones at any gain, sign, offset or crop.
/// </summary>
/// <remarks>
/// A place is the steepest rise or fall within a second either way. Its hash is whether each of the 48 steps after it goes the same way.
/// Stored models know their training recordings by these hashes, so they must never change. New models use <see cref="Fingerprint"/>.
/// </remarks>
internal static class SlopeHashes
{
    private const int Bits = 48;
    private const int StepsInSecond = 50;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<ulong> Of(ReadOnlySpan<float> signal, double sampleRate)
    {
        int step = Math.Max(1, (int)Math.Round(sampleRate / StepsInSecond));
        int reach = StepsInSecond * step;
        List<ulong> found = [];
        float[] slopes = new float[Math.Max(0, signal.Length - step)];
        TensorPrimitives.Subtract(signal[(signal.Length - slopes.Length)..], signal[..slopes.Length], slopes);
        for (int start = 0; start < slopes.Length; start += reach)
        {
            int place = start + TensorPrimitives.IndexOfMaxMagnitude(slopes.AsSpan(start, Math.Min(reach, slopes.Length - start)));
            if (
                place + (Bits * step) < slopes.Length
                && Math.Abs(slopes[place]) > 0
                && Math.Abs(slopes[place])
                    >= Math.Abs(
                        TensorPrimitives.MaxMagnitude(slopes.AsSpan(Math.Max(0, place - reach)..Math.Min(slopes.Length, place + reach)))
                    )
            )
            {
                ulong shape = 0;
                for (int k = 1; k <= Bits; k++)
                {
                    shape = (shape << 1) | (slopes[place + (k * step)] * Math.Sign(slopes[place]) > 0 ? 1UL : 0);
                }

                // Scrambled, so that the least hashes are a fair sample. A shape that hardly turns is a clipped or flat stretch, which
                // anyone may have.
                found.AddRange(
                    System.Numerics.BitOperations.PopCount(shape ^ (shape >> 1)) < 6
                        ? []
                        : [(shape ^ (shape >> 23)) * 0x9E3779B97F4A7C15]
                );
            }
        }

        return found;
    }
}
