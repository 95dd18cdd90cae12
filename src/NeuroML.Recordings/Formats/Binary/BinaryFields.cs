using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NeuroML.Recordings;

/// <summary>A binary header or table in memory. Reading beyond its end is reported as a file that is cut off.</summary>
internal readonly struct BinaryFields(ReadOnlyMemory<byte> bytes, bool isBigEndian = false)
{
    public int Length => bytes.Length;

    public ReadOnlySpan<byte> Bytes => bytes.Span;

    public byte Byte(int offset) => Number<byte>(offset);

    public short Int16(int offset) => Number<short>(offset);

    public ushort UInt16(int offset) => Number<ushort>(offset);

    public int Int32(int offset) => Number<int>(offset);

    public uint UInt32(int offset) => Number<uint>(offset);

    public long Int64(int offset) => Number<long>(offset);

    public float Single(int offset) => Number<float>(offset);

    public double Double(int offset) => Number<double>(offset);

    /// <summary>Reads three bytes, with the least significant first.</summary>
    public int UInt24(int offset) => Byte(offset) | (Byte(offset + 1) << 8) | (Byte(offset + 2) << 16);

    public Vector3 Point(int offset) => new(Single(offset), Single(offset + sizeof(float)), Single(offset + (2 * sizeof(float))));

    /// <summary>Reads a text of a fixed width, up to its first zero byte and without the spaces around it.</summary>
    public string Text(int offset, int width) => TextDecoding.Lenient(Slice(offset, width).UntilZero()).Trim();

    public ReadOnlySpan<byte> UntilZero()
    {
        int end = Bytes.IndexOf((byte)0);
        return end < 0 ? Bytes : Bytes[..end];
    }

    public BinaryFields Slice(int offset, int count)
    {
        if (offset < 0 || count < 0 || count > Length - offset)
        {
            throw new EndOfStreamException();
        }

        return new BinaryFields(bytes.Slice(offset, count), isBigEndian);
    }

    /// <summary>Returns the whole rows of a table whose rows have one size.</summary>
    public IEnumerable<BinaryFields> Rows(int rowBytes)
    {
        BinaryFields table = this;
        return Enumerable.Range(0, Length / rowBytes).Select(row => table.Slice(row * rowBytes, rowBytes));
    }

    private T Number<T>(int offset)
        where T : unmanaged
    {
        Span<byte> copy = stackalloc byte[Unsafe.SizeOf<T>()];
        Slice(offset, copy.Length).Bytes.CopyTo(copy);
        if (isBigEndian)
        {
            copy.Reverse();
        }

        return MemoryMarshal.Read<T>(copy);
    }
}
