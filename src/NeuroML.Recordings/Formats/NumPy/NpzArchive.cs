using System.IO.Compression;
using System.IO.Hashing;

namespace NeuroML.Recordings;

/// <summary>Opens the arrays of a .npz file, which is a zip archive of .npy files.</summary>
internal static class NpzArchive
{
    private const string EntryEnding = ".npy";
    private const int MaxArrays = 1000;

    public static ReadOnlySpan<byte> Signature => "PK\u0003\u0004"u8;

    public static NpyArray[] ReadArrays(string path)
    {
        long packed = InputFile.Length(path);
        using ZipArchive archive = Open(path);
        ZipArchiveEntry[] entries = Guard(() => archive.Entries.Where(IsArray).DistinctBy(entry => entry.FullName).ToArray());
        if (entries.Length > MaxArrays)
        {
            throw new InvalidDataException(Say($"it holds over {MaxArrays:N0} arrays. Save the recording in a file of its own."));
        }

        Limits.CheckUnpacked(long.CreateSaturating(entries.Sum(entry => Math.Abs((double)entry.Length))), packed);
        return
        [
            .. entries.Select(entry => new NpyArray(
                entry.FullName[..^EntryEnding.Length],
                new ByteSource(() => OpenEntry(path, entry.FullName), entry.Length)
            )),
        ];
    }

    /// <summary>Unpacks one array, to confirm the length and the checksum that the archive claims for it.</summary>
    public static void Verify(string path, NpyArray array)
    {
        using ZipArchive archive = Open(path);
        ZipArchiveEntry entry = archive.GetEntry(array.Name + EntryEnding) ?? throw new EndOfStreamException();
        using ForwardStream stream = new(Guard(entry.Open));
        Crc32 checksum = new();
        byte[] block = new byte[1 << 16];
        while (stream.ReadUpTo(block) is > 0 and int count)
        {
            Compute.Current.Cancellation.ThrowIfCancellationRequested();
            checksum.Append(block.AsSpan(0, count));
        }

        if (stream.Position != entry.Length || checksum.GetCurrentHashAsUInt32() != entry.Crc32)
        {
            throw new InvalidDataException("its compressed data is damaged. Copy or export it again.");
        }
    }

    private static bool IsArray(ZipArchiveEntry entry) => entry.FullName.EndsWith(EntryEnding, StringComparison.Ordinal);

    private static ZipArchive Open(string path)
    {
        FileStream file = InputFile.Open(path);
        try
        {
            return Guard(() => new ZipArchive(file, ZipArchiveMode.Read));
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private static EntryStream OpenEntry(string path, string name)
    {
        ZipArchive archive = Open(path);
        try
        {
            return new EntryStream(archive, Guard(() => archive.GetEntry(name)?.Open()) ?? throw new EndOfStreamException());
        }
        catch
        {
            archive.Dispose();
            throw;
        }
    }

    private static T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InvalidDataException or ArgumentException or NotSupportedException)
        {
            throw new InvalidDataException("its archive is damaged or cut off. Copy it again, or save it again with numpy.savez.", error);
        }
    }

    /// <summary>An entry's content, which closes its archive with it.</summary>
    private sealed class EntryStream(ZipArchive archive, Stream content) : Stream
    {
        public override bool CanRead => true;

        public override bool CanSeek => content.CanSeek;

        public override bool CanWrite => false;

        public override long Length => content.Length;

        public override long Position
        {
            get => content.Position;
            set => content.Position = value;
        }

        public override int Read(Span<byte> buffer) => content.Read(buffer);

        public override int Read(byte[] buffer, int offset, int count) => content.Read(buffer, offset, count);

        public override long Seek(long offset, SeekOrigin origin) => content.Seek(offset, origin);

        public override void Flush() { }

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            if (disposing)
            {
                content.Dispose();
                archive.Dispose();
            }

            base.Dispose(disposing);
        }
    }
}
