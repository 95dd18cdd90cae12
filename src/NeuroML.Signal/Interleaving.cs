using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace NeuroML.Signal;

/// <summary>
/// Turns rows of samples into vectors that hold one row in each lane, and back. It moves four rows by four samples at a time.
/// </summary>
internal static class Interleaving
{
    private const int Side = 4;

    /// <summary>Lanes beyond the rows repeat the last one.</summary>
    public static void Gather(ReadOnlySpan<float> samples, ReadOnlySpan<int> starts, Span<Vector<float>> vectors) =>
        Gather(samples, starts, MemoryMarshal.Cast<Vector<float>, float>(vectors), Vector<float>.Count);

    /// <summary>Lanes beyond the rows are dropped.</summary>
    public static void Scatter(ReadOnlySpan<Vector<float>> vectors, Span<float> samples, ReadOnlySpan<int> starts) =>
        Scatter(MemoryMarshal.Cast<Vector<float>, float>(vectors), Vector<float>.Count, samples, starts);

    /// <summary>The same for any multiple of four lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Gather(ReadOnlySpan<float> samples, ReadOnlySpan<int> starts, Span<float> interleaved, int lanes)
    {
        int length = interleaved.Length / lanes;
        int last = starts.Length - 1;
        for (int lane = 0; lane < lanes; lane += Side)
        {
            ref float a = ref Row(samples, starts[Math.Min(lane, last)], length);
            ref float b = ref Row(samples, starts[Math.Min(lane + 1, last)], length);
            ref float c = ref Row(samples, starts[Math.Min(lane + 2, last)], length);
            ref float d = ref Row(samples, starts[Math.Min(lane + 3, last)], length);
            ref float target = ref Unsafe.Add(ref MemoryMarshal.GetReference(interleaved), lane);
            nuint i = 0;
            nuint step = (nuint)lanes;
            for (; i + Side <= (nuint)length; i += Side)
            {
                var (w, x, y, z) = Transpose(
                    Vector128.LoadUnsafe(ref a, i),
                    Vector128.LoadUnsafe(ref b, i),
                    Vector128.LoadUnsafe(ref c, i),
                    Vector128.LoadUnsafe(ref d, i)
                );
                w.StoreUnsafe(ref target, i * step);
                x.StoreUnsafe(ref target, (i + 1) * step);
                y.StoreUnsafe(ref target, (i + 2) * step);
                z.StoreUnsafe(ref target, (i + 3) * step);
            }

            for (; i < (nuint)length; i++)
            {
                Vector128
                    .Create(Unsafe.Add(ref a, i), Unsafe.Add(ref b, i), Unsafe.Add(ref c, i), Unsafe.Add(ref d, i))
                    .StoreUnsafe(ref target, i * step);
            }
        }
    }

    /// <summary>The same for any multiple of four lanes. A row is written after any spare lane that stands for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scatter(ReadOnlySpan<float> interleaved, int lanes, Span<float> samples, ReadOnlySpan<int> starts)
    {
        int length = interleaved.Length / lanes;
        int last = starts.Length - 1;
        for (int lane = 0; lane <= last && lane < lanes; lane += Side)
        {
            ref float a = ref Row(samples, starts[lane], length);
            ref float b = ref Row(samples, starts[Math.Min(lane + 1, last)], length);
            ref float c = ref Row(samples, starts[Math.Min(lane + 2, last)], length);
            ref float d = ref Row(samples, starts[Math.Min(lane + 3, last)], length);
            ref float source = ref Unsafe.Add(ref MemoryMarshal.GetReference(interleaved), lane);
            nuint i = 0;
            nuint step = (nuint)lanes;
            for (; i + Side <= (nuint)length; i += Side)
            {
                var (w, x, y, z) = Transpose(
                    Vector128.LoadUnsafe(ref source, i * step),
                    Vector128.LoadUnsafe(ref source, (i + 1) * step),
                    Vector128.LoadUnsafe(ref source, (i + 2) * step),
                    Vector128.LoadUnsafe(ref source, (i + 3) * step)
                );
                z.StoreUnsafe(ref d, i);
                y.StoreUnsafe(ref c, i);
                x.StoreUnsafe(ref b, i);
                w.StoreUnsafe(ref a, i);
            }

            for (; i < (nuint)length; i++)
            {
                Vector128<float> instant = Vector128.LoadUnsafe(ref source, i * step);
                Unsafe.Add(ref d, i) = instant[3];
                Unsafe.Add(ref c, i) = instant[2];
                Unsafe.Add(ref b, i) = instant[1];
                Unsafe.Add(ref a, i) = instant[0];
            }
        }
    }

    /// <summary>Where some channels of channels × time begin.</summary>
    public static int[] Starts(int first, int most, int channels, int length) =>
        [.. Enumerable.Range(first, Math.Min(most, channels - first)).Select(c => c * length)];

    // Slicing checks the bounds once for the whole row.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref float Row(ReadOnlySpan<float> samples, int start, int length) =>
        ref MemoryMarshal.GetReference(samples.Slice(start, length));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector128<float>, Vector128<float>, Vector128<float>, Vector128<float>) Transpose(
        Vector128<float> a,
        Vector128<float> b,
        Vector128<float> c,
        Vector128<float> d
    )
    {
        Vector128<float> early = Low(a, c);
        Vector128<float> late = High(a, c);
        Vector128<float> otherEarly = Low(b, d);
        Vector128<float> otherLate = High(b, d);
        return (Low(early, otherEarly), High(early, otherEarly), Low(late, otherLate), High(late, otherLate));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Low(Vector128<float> a, Vector128<float> b) =>
        Sse.IsSupported ? Sse.UnpackLow(a, b) : Vector128.Create(a[0], b[0], a[1], b[1]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> High(Vector128<float> a, Vector128<float> b) =>
        Sse.IsSupported ? Sse.UnpackHigh(a, b) : Vector128.Create(a[2], b[2], a[3], b[3]);
}
