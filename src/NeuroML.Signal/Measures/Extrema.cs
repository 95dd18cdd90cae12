using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace NeuroML.Signal;

/// <summary>A signal's inner maxima and minima, which take turns. A flat top counts once, at its middle.</summary>
internal readonly record struct Extrema(ArraySegment<int> Places, bool StartsWithMaximum)
{
    private const int Stretch = 64;

    /// <param name="x">The signal.</param>
    /// <param name="room">A buffer with room for an index for each sample. Null allocates a new one.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Extrema Find(ReadOnlySpan<float> x, int[]? room = null)
    {
        int[] places = room ?? new int[x.Length];
        int count = 0;
        int direction = 0;
        int first = 0;
        int level = 0;
        for (int i = 1; i < x.Length;)
        {
            // Where every step rises or falls, the turns are where that changes.
            if (
                direction != 0
                && level == i - 1
                && i + Stretch <= x.Length
                && Steps(x.Slice(i - 1, Stretch + 1)) is var (rises, falls)
                && (rises | falls) == ulong.MaxValue
            )
            {
                for (ulong turns = rises ^ ((rises << 1) | (direction > 0 ? 1UL : 0)); turns != 0; turns &= turns - 1)
                {
                    places[count++] = i - 1 + BitOperations.TrailingZeroCount(turns);
                }

                direction = (long)rises < 0 ? 1 : -1;
                level = i + Stretch - 1;
                i += Stretch;
                continue;
            }

            for (int end = Math.Min(x.Length, i + (direction == 0 ? 1 : Stretch)); i < end; i++)
            {
                if (x[i] != x[i - 1])
                {
                    int next = x[i] > x[i - 1] ? 1 : -1;
                    places[count] = (level + i - 1) / 2;
                    count += next == -direction ? 1 : 0;
                    first = first == 0 ? next : first;
                    direction = next;
                    level = i;
                }
            }
        }

        return new Extrema(new(places, 0, count), first > 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ulong Rises, ulong Falls) Steps(ReadOnlySpan<float> x)
    {
        ulong rises = 0;
        ulong falls = 0;
        for (int i = 0; i < Stretch; i += Vector256<float>.Count)
        {
            Vector256<float> from = Vector256.Create(x[i..]);
            Vector256<float> to = Vector256.Create(x[(i + 1)..]);
            rises |= (ulong)Vector256.GreaterThan(to, from).ExtractMostSignificantBits() << i;
            falls |= (ulong)Vector256.LessThan(to, from).ExtractMostSignificantBits() << i;
        }

        return (rises, falls);
    }
}
