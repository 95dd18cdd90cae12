using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NeuroML.Recordings;

/// <summary>A binary type of number: its width, its byte order, and the way from its bytes to values.</summary>
internal abstract class NumberType
{
    private interface IDecoder
    {
        static abstract int Bytes { get; }

        /// <summary>Whether a float holds every number of this type exactly.</summary>
        static abstract bool FitsFloat { get; }

        static abstract TValue Decode<TValue>(ref byte first)
            where TValue : INumberBase<TValue>;
    }

    public static NumberType Int24 { get; } = new Decoded<Signed24>(null);

    public static NumberType UInt24 { get; } = new Decoded<Unsigned24>(null);

    public abstract int Bytes { get; }

    /// <summary>Returns the type whose least significant byte comes first.</summary>
    public static NumberType Of<T>()
        where T : unmanaged, INumberBase<T> => Types<T>.LittleEndian;

    /// <summary>Returns the same type with its most significant byte first.</summary>
    public abstract NumberType BigEndian();

    /// <summary>Decodes numbers that stand one after another.</summary>
    public abstract void Convert(ReadOnlySpan<byte> bytes, Span<double> values);

    /// <summary>Decodes numbers that stand <paramref name="stride"/> bytes apart, and scales them as a channel asks.</summary>
    public abstract void Scale(ReadOnlySpan<byte> bytes, int stride, ChannelPick channel, Span<float> output);

    // This works in double precision, because the level may nearly cancel the product.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ScaleInPlace(Span<float> values, double gain, double level)
    {
        if (gain == 1 && level == 0)
        {
            return;
        }

        Span<Vector<float>> vectors = MemoryMarshal.Cast<float, Vector<float>>(values);
        Vector<double> gains = new(gain);
        Vector<double> levels = new(level);
        foreach (ref Vector<float> vector in vectors)
        {
            Vector.Widen(vector, out Vector<double> low, out Vector<double> high);
            vector = Vector.Narrow((low * gains) - levels, (high * gains) - levels);
        }

        foreach (ref float value in values[(vectors.Length * Vector<float>.Count)..])
        {
            value = (float)((value * gain) - level);
        }
    }

    private static class Types<T>
        where T : unmanaged, INumberBase<T>
    {
        public static readonly NumberType LittleEndian = new Decoded<InOrder<T>>(new Decoded<Reversed<T>>(null));
    }

    private sealed class Decoded<TDecoder>(NumberType? bigEndian) : NumberType
        where TDecoder : struct, IDecoder
    {
        public override int Bytes => TDecoder.Bytes;

        public override NumberType BigEndian() => bigEndian ?? throw new InvalidOperationException("This type has no big-endian form.");

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Convert(ReadOnlySpan<byte> bytes, Span<double> values)
        {
            ref byte first = ref First(bytes, TDecoder.Bytes, values.Length);
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = TDecoder.Decode<double>(ref Unsafe.Add(ref first, i * TDecoder.Bytes));
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Scale(ReadOnlySpan<byte> bytes, int stride, ChannelPick channel, Span<float> output)
        {
            ref byte first = ref First(bytes, stride, output.Length);
            nint offset = 0;
            if (TDecoder.FitsFloat)
            {
                for (int i = 0; i < output.Length; i++, offset += stride)
                {
                    output[i] = TDecoder.Decode<float>(ref Unsafe.Add(ref first, offset));
                }

                ScaleInPlace(output, channel.Gain, channel.Level);
                return;
            }

            for (int i = 0; i < output.Length; i++, offset += stride)
            {
                output[i] = (float)((TDecoder.Decode<double>(ref Unsafe.Add(ref first, offset)) * channel.Gain) - channel.Level);
            }
        }

        // This one check of the bounds stands for all those that the loops leave out.
        private static ref byte First(ReadOnlySpan<byte> bytes, int stride, int count)
        {
            ArgumentOutOfRangeException.ThrowIfNegative(stride);
            ArgumentOutOfRangeException.ThrowIfLessThan(bytes.Length, count == 0 ? 0 : ((count - 1L) * stride) + TDecoder.Bytes);
            return ref MemoryMarshal.GetReference(bytes);
        }
    }

    private readonly struct InOrder<T> : IDecoder
        where T : unmanaged, INumberBase<T>
    {
        public static int Bytes => Unsafe.SizeOf<T>();

        public static bool FitsFloat => Bytes <= sizeof(short) || typeof(T) == typeof(float);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static TValue Decode<TValue>(ref byte first)
            where TValue : INumberBase<TValue> => TValue.CreateTruncating(Unsafe.ReadUnaligned<T>(ref first));
    }

    private readonly struct Reversed<T> : IDecoder
        where T : unmanaged, INumberBase<T>
    {
        public static int Bytes => Unsafe.SizeOf<T>();

        public static bool FitsFloat => Bytes <= sizeof(short) || typeof(T) == typeof(float);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static TValue Decode<TValue>(ref byte first)
            where TValue : INumberBase<TValue> =>
            TValue.CreateTruncating(
                Unsafe.SizeOf<T>() switch
                {
                    sizeof(ushort) => Unsafe.BitCast<ushort, T>(
                        BinaryPrimitives.ReverseEndianness(Unsafe.ReadUnaligned<ushort>(ref first))
                    ),
                    sizeof(uint) => Unsafe.BitCast<uint, T>(BinaryPrimitives.ReverseEndianness(Unsafe.ReadUnaligned<uint>(ref first))),
                    sizeof(ulong) => Unsafe.BitCast<ulong, T>(BinaryPrimitives.ReverseEndianness(Unsafe.ReadUnaligned<ulong>(ref first))),
                    _ => Unsafe.ReadUnaligned<T>(ref first),
                }
            );
    }

    private readonly struct Signed24 : IDecoder
    {
        public static int Bytes => 3;

        public static bool FitsFloat => true;

        public static TValue Decode<TValue>(ref byte first)
            where TValue : INumberBase<TValue> =>
            TValue.CreateTruncating(Unsafe.ReadUnaligned<ushort>(ref first) | ((sbyte)Unsafe.Add(ref first, 2) << 16));
    }

    private readonly struct Unsigned24 : IDecoder
    {
        public static int Bytes => 3;

        public static bool FitsFloat => true;

        public static TValue Decode<TValue>(ref byte first)
            where TValue : INumberBase<TValue> =>
            TValue.CreateTruncating(Unsafe.ReadUnaligned<ushort>(ref first) | (Unsafe.Add(ref first, 2) << 16));
    }
}
