using System.IO.Hashing;

namespace NeuroML;

/// <summary>One file for each result, ending in a checksum. An entry that is damaged, or cannot be written, costs only time.</summary>
internal sealed class DiskCache
{
    private readonly string _folder;

    public DiskCache(string folder)
    {
        _folder = folder;
        StagedFiles.CheckWritable(Path.Combine(folder, "entry"));
    }

    public StageResult? Find(UInt128 key)
    {
        try
        {
            byte[] bytes = File.Exists(PathOf(key)) ? File.ReadAllBytes(PathOf(key)) : [];
            int length = bytes.Length - sizeof(ulong);
            using BinaryReader reader = new(new MemoryStream(bytes));
            return length > 0 && BitConverter.ToUInt64(bytes, length) == Checksum(key, bytes.AsSpan(0, length)) ? StageResult.Read(reader) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public void Add(UInt128 key, StageResult result)
    {
        using MemoryStream bytes = new();
        using BinaryWriter writer = new(bytes);
        result.Write(writer);
        writer.Write(Checksum(key, bytes.GetBuffer().AsSpan(0, (int)bytes.Length)));
        try
        {
            // No temporary file and no flush: the checksum exposes a torn entry, and two writers of one key write the same bytes.
            Directory.CreateDirectory(Path.GetDirectoryName(PathOf(key))!);
            File.WriteAllBytes(PathOf(key), bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The result is still in memory, and the run goes on without the entry.
        }
    }

    private static ulong Checksum(UInt128 key, ReadOnlySpan<byte> bytes) => XxHash3.HashToUInt64(bytes, (long)key);

    private string PathOf(UInt128 key) => Path.Combine(_folder, Say($"{(byte)key:x2}"), Say($"{key:x32}.bin"));
}
