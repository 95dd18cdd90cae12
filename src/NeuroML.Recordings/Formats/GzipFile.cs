using System.Buffers.Binary;
using System.IO.Compression;

namespace NeuroML.Recordings;

/// <summary>Opens a file that may be gzipped, whatever its name says.</summary>
internal static class GzipFile
{
    // The signature ends in the number of the only method, which is deflate.
    private static ReadOnlySpan<byte> Signature => [0x1F, 0x8B, 8];

    public static bool HasSignature(ReadOnlySpan<byte> head) => head.StartsWith(Signature[..2]);

    public static Stream Open(string path)
    {
        FileStream file = InputFile.Open(path);
        Span<byte> head = stackalloc byte[Signature.Length];
        bool isPacked = HasSignature(head[..file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)]);
        file.Position = 0;
        return isPacked ? new GZipStream(file, CompressionMode.Decompress) : file;
    }

    /// <summary>Returns the content's length. It refuses a gzipped file that is damaged, cut off or out of all proportion.</summary>
    public static long Measure(string path)
    {
        using Stream content = Open(path);
        if (content is not GZipStream { BaseStream: var packed })
        {
            return content.Length;
        }

        using ForwardStream stream = new(content);
        byte[] block = new byte[1 << 16];
        while (stream.ReadUpTo(block) > 0)
        {
            Compute.Current.Cancellation.ThrowIfCancellationRequested();
            Limits.CheckUnpacked(stream.Position, packed.Position);
        }

        // The decompressor takes a cut for the end. A whole file ends in the length of its last member, which is the only one as a rule.
        packed.Position = Math.Max(0, packed.Length - sizeof(uint));
        packed.ReadExactly(block, 0, sizeof(uint));
        uint statedLength = BinaryPrimitives.ReadUInt32LittleEndian(block);
        if (statedLength != (uint)stream.Position && !EndsInWholeMember(packed, statedLength))
        {
            throw new EndOfStreamException();
        }

        return stream.Position;
    }

    // Files that were joined, or written in blocks, have several members. The last is whole if it unpacks to the length that it states.
    private static bool EndsInWholeMember(Stream packed, uint statedLength)
    {
        // The signature turns up in compressed data by chance too, so several starts are tried.
        const int MaxTries = 64;
        const long OverheadBytes = 1024;
        byte[] tail = new byte[Math.Min(packed.Length, Math.Min(statedLength + OverheadBytes, Limits.TextBytes))];
        packed.Position = packed.Length - tail.Length;
        packed.ReadExactly(tail);
        int start = tail.AsSpan().LastIndexOf(Signature);
        for (int tries = 0; tries < MaxTries && start >= 0; tries++)
        {
            if (UnpacksTo(new MemoryStream(tail, start, tail.Length - start), statedLength))
            {
                return true;
            }

            start = tail.AsSpan(0, start).LastIndexOf(Signature);
        }

        return false;
    }

    private static bool UnpacksTo(Stream member, long length)
    {
        try
        {
            using ForwardStream content = new(new GZipStream(member, CompressionMode.Decompress));
            content.SkipTo(length);
            return content.ReadUpTo(new byte[1]) == 0;
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            return false;
        }
    }
}
