using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace NeuroML.Recordings;

/// <summary>Opens a text file of any size, gzipped or not, in the encoding that its first bytes show.</summary>
internal static class TextFile
{
    private const int SniffedBytes = 1 << 16;

    /// <summary>Returns the way to open it, as often as needed.</summary>
    public static Func<TextReader> Opener(string path)
    {
        byte[] start = new byte[SniffedBytes];
        using (ForwardStream stream = new(Bytes(path)))
        {
            Array.Resize(ref start, stream.ReadUpTo(start));
        }

        // The last line may end inside a character.
        ReadOnlySpan<byte> lines =
            start.Length < SniffedBytes ? start : start.AsSpan(0, Math.Max(0, start.AsSpan().LastIndexOfAny("\r\n"u8)));
        Encoding encoding = TextDecoding.Evident(start)
            ?? (System.Text.Unicode.Utf8.IsValid(lines) ? Encoding.UTF8 : TextDecoding.Detect(start));
        return () => new StreamReader(Bytes(path), encoding, detectEncodingFromByteOrderMarks: true, SniffedBytes);
    }

    /// <summary>Unpacks a gzipped file once, to refuse one that is damaged, cut off or out of all proportion.</summary>
    public static void Verify(string path)
    {
        using Stream bytes = Bytes(path);
        if (bytes is not GZipStream { BaseStream: var packed })
        {
            return;
        }

        using ForwardStream stream = new(bytes);
        byte[] block = new byte[SniffedBytes];
        while (stream.ReadUpTo(block) > 0)
        {
            Limits.CheckUnpacked(stream.Position, packed.Position);
        }

        // The decompressor takes a cut for the end. A whole file ends in the length of its last part, which is the only part as a rule.
        packed.Position = Math.Max(0, packed.Length - 4);
        packed.ReadExactly(block, 0, 4);
        uint stated = BinaryPrimitives.ReadUInt32LittleEndian(block);
        if (stated != (uint)stream.Position && !EndsInWholePart(packed, stated))
        {
            throw new EndOfStreamException();
        }
    }

    // Files that were joined, or written in blocks, have several parts. The last is whole if it unpacks to the length that it states.
    private static bool EndsInWholePart(Stream packed, uint stated)
    {
        byte[] tail = new byte[Math.Min(packed.Length, Math.Min(stated + 1024L, Limits.TextBytes))];
        packed.Position = packed.Length - tail.Length;
        packed.ReadExactly(tail);
        ReadOnlySpan<byte> magic = [0x1F, 0x8B, 8];
        for (int start = tail.Length, tries = 0; tries < 64 && (start = tail.AsSpan(0, start).LastIndexOf(magic)) >= 0; tries++)
        {
            try
            {
                using ForwardStream part = new(
                    new GZipStream(new MemoryStream(tail, start, tail.Length - start), CompressionMode.Decompress)
                );
                part.SkipTo(stated);
                if (part.ReadUpTo(new byte[1]) == 0)
                {
                    return true;
                }
            }
            catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
            {
                // Those three bytes turn up in compressed data by chance, too.
            }
        }

        return false;
    }

    private static Stream Bytes(string path)
    {
        FileStream file = InputFile.Open(path);
        bool packed = file.ReadByte() == 0x1F && file.ReadByte() == 0x8B;
        file.Position = 0;
        return packed ? new GZipStream(file, CompressionMode.Decompress) : file;
    }
}
