using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace NeuroML.Recordings.Tests;

/// <summary>Builds a binary file. Bytes that are passed over are zero.</summary>
internal sealed class ByteWriter(bool isBigEndian = false)
{
    private byte[] _bytes = new byte[256];

    public int Length { get; private set; }

    public int Position { get; private set; }

    public static byte[] Gzip(byte[] bytes)
    {
        using MemoryStream packed = new();
        using (GZipStream gzip = new(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    public static byte[] Lines(params IEnumerable<string> lines) =>
        Encoding.UTF8.GetBytes(string.Concat(lines.Select(line => line + "\n")));

    public ByteWriter At(int position)
    {
        Position = position;
        Length = Math.Max(Length, position);
        if (Length > _bytes.Length)
        {
            Array.Resize(ref _bytes, 2 * Length);
        }

        return this;
    }

    public ByteWriter Put<T>(params IEnumerable<T> values)
        where T : unmanaged
    {
        foreach (T value in values)
        {
            ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in value));
            Bytes(bytes);
            if (isBigEndian)
            {
                _bytes.AsSpan(Position - bytes.Length, bytes.Length).Reverse();
            }
        }

        return this;
    }

    public ByteWriter Bytes(ReadOnlySpan<byte> bytes)
    {
        At(Position + bytes.Length);
        bytes.CopyTo(_bytes.AsSpan(Position - bytes.Length));
        return this;
    }

    public ByteWriter Text(string text, int width = 0, char padding = '\0') =>
        Bytes(Encoding.Latin1.GetBytes(text.PadRight(width, padding)));

    public byte[] ToArray() => _bytes[..Length];
}
