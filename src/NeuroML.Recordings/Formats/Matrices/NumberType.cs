using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NeuroML.Recordings;

/// <summary>A binary type of number: its width, and the way from its little-endian bytes to values.</summary>
internal sealed record NumberType(int Bytes, NumberType.Converter Convert)
{
    public delegate void Converter(ReadOnlySpan<byte> bytes, Span<double> values);

    public static NumberType Of<T>()
        where T : struct, INumberBase<T> => new(Unsafe.SizeOf<T>(), Widen<T>);

    /// <summary>The same type with its most significant byte first. Converting reverses the bytes in a copy.</summary>
    public NumberType BigEndian() =>
        this with
        {
            Convert = (bytes, values) =>
            {
                byte[] reversed = bytes.ToArray();
                for (int i = 0; i + Bytes <= reversed.Length; i += Bytes)
                {
                    Array.Reverse(reversed, i, Bytes);
                }

                Convert(reversed, values);
            },
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen<T>(ReadOnlySpan<byte> bytes, Span<double> values)
        where T : struct, INumberBase<T>
    {
        ReadOnlySpan<T> stored = MemoryMarshal.Cast<byte, T>(bytes);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = double.CreateTruncating(stored[i]);
        }
    }
}
