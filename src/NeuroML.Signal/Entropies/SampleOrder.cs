using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NeuroML.Signal;

/// <summary>Sorts samples for the pairwise entropies, where sorting by comparison would take longer than all the counting.</summary>
/// <remarks>
/// Two passes of a radix sort order them to within 1/65,536 of their range, and insertion settles the few that are nearer.
/// </remarks>
internal static class SampleOrder
{
    private const int Digits = 256;
    private const int MostMovesForEach = 16;

    /// <summary>Writes the samples, and their indices, from the lowest to the highest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sort(ReadOnlySpan<float> signal, Span<int> order, Span<float> sorted)
    {
        Roughly(signal, order, MemoryMarshal.Cast<float, int>(sorted));
        long moves = (long)MostMovesForEach * signal.Length;
        for (int k = 0; k < sorted.Length; k++)
        {
            int index = order[k];
            int at = k;
            float value = signal[index];
            for (; at > 0 && sorted[at - 1] > value && --moves > 0; at--)
            {
                sorted[at] = sorted[at - 1];
                order[at] = order[at - 1];
            }

            sorted[at] = value;
            order[at] = index;
        }

        // An outlier has crowded the rest together.
        if (moves <= 0)
        {
            sorted.Sort(order);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Roughly(ReadOnlySpan<float> signal, Span<int> order, Span<int> spare)
    {
        int[] rented = ArrayPool<int>.Shared.Rent(signal.Length);
        Span<int> keys = rented.AsSpan(0, signal.Length);
        Span<int> fine = stackalloc int[Digits];
        Span<int> coarse = stackalloc int[Digits];
        float least = TensorPrimitives.MinNumber(signal);
        float scale = ((Digits * Digits) - 1) / (TensorPrimitives.MaxNumber(signal) - least);
        for (int i = 0; i < keys.Length; i++)
        {
            int key = keys[i] = float.ConvertToIntegerNative<int>((signal[i] - least) * scale);
            fine[(byte)key]++;
            coarse[(byte)(key >> 8)]++;
        }

        for (int digit = 0, finer = 0, coarser = 0; digit < Digits; digit++)
        {
            (fine[digit], finer) = (finer, finer + fine[digit]);
            (coarse[digit], coarser) = (coarser, coarser + coarse[digit]);
        }

        for (int i = 0; i < keys.Length; i++)
        {
            spare[fine[(byte)keys[i]]++] = i;
        }

        foreach (int i in spare)
        {
            order[coarse[(byte)(keys[i] >> 8)]++] = i;
        }

        ArrayPool<int>.Shared.Return(rented);
    }
}
