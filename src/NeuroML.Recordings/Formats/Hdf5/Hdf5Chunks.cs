using System.IO.Compression;
using static NeuroML.Recordings.Hdf5File;

namespace NeuroML.Recordings;

/// <summary>Reads the numbers of a dataset that is stored as compressed boxes.</summary>
internal sealed class Hdf5Chunks(string path, Hdf5Chunks.Index chunks) : ValueReader
{
    private const int Deflate = 1;
    private const int Shuffle = 2;
    private const int Checksum = 3;
    private const int ChecksumBytes = 4;

    // A chunk may hold a stretch of every channel, and would otherwise be unpacked once for each.
    private const long KeptBytes = 256 << 20;

    private readonly Hdf5File _file = new(path);
    private readonly Dictionary<long, byte[]> _unpacked = [];

    public override void Read(long index, Span<double> values)
    {
        long[] sizes = chunks.Sizes;
        long[] box = chunks.Box;
        for (int done = 0, run; done < values.Length; done += run)
        {
            long chunk = 0;
            long inside = 0;
            long chunkStride = 1;
            long insideStride = 1;
            long rest = index + done;
            long last = rest % sizes[^1];
            for (int d = sizes.Length - 1; d >= 0; d--)
            {
                long at = rest % sizes[d];
                rest /= sizes[d];
                chunk += at / box[d] * chunkStride;
                inside += at % box[d] * insideStride;
                chunkStride *= chunks.Across[d];
                insideStride *= box[d];
            }

            run = (int)Math.Min(values.Length - done, Math.Min(box[^1] - (last % box[^1]), sizes[^1] - last));
            chunks.Type.Convert(Unpack(chunk).AsSpan((int)inside * chunks.Type.Bytes, run * chunks.Type.Bytes), values.Slice(done, run));
        }
    }

    public override void Dispose() => _file.Dispose();

    private byte[] Unpack(long chunk)
    {
        if (_unpacked.TryGetValue(chunk, out byte[]? bytes))
        {
            return bytes;
        }

        if (_unpacked.Count * chunks.ChunkBytes > KeptBytes)
        {
            _unpacked.Clear();
        }

        (long address, long size, long skipped) = chunks.Chunks[chunk];
        bytes = _file.Read(address, size);
        foreach ((int position, int filter) in chunks.Filters.Index().Reverse().Where(filter => ((skipped >> filter.Index) & 1) == 0))
        {
            bytes = filter switch
            {
                Deflate => Inflate(bytes, chunks.Filters.AsSpan(0, position).Count(Checksum)),
                Shuffle => Unshuffle(bytes),
                _ => bytes[..Math.Max(0, bytes.Length - ChecksumBytes)],
            };
        }

        Require(bytes.Length == chunks.ChunkBytes);
        _unpacked[chunk] = bytes;
        return bytes;
    }

    private byte[] Inflate(byte[] packed, int checksums)
    {
        using ForwardStream stream = new(new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress));
        byte[] bytes = new byte[chunks.ChunkBytes + (ChecksumBytes * checksums)];
        Require(stream.ReadUpTo(bytes) == bytes.Length);
        stream.Finish();
        return bytes;
    }

    // The first bytes of all values come first, then the second ones.
    private byte[] Unshuffle(byte[] shuffled)
    {
        byte[] bytes = [.. shuffled];
        for (int i = 0, width = chunks.Type.Bytes, count = bytes.Length / width; i < count * width; i++)
        {
            bytes[i] = shuffled[(i % width * count) + (i / width)];
        }

        return bytes;
    }

    /// <summary>Locates each chunk. It checks that all are there, and that none claims more than its bytes can hold.</summary>
    public sealed class Index
    {
        public Index(Hdf5File file, long tree, long[] sizes, long[] box, NumberType type, int[] filters)
        {
            RequireKnown(filters.All(filter => filter is Deflate or Shuffle or Checksum) && filters.Distinct().Count() == filters.Length);
            double bytes = box.Aggregate((double)type.Bytes, (product, size) => product * size);
            Require(sizes.Length > 0 && bytes is > 0 and < 1 << 30);
            Sizes = sizes;
            Box = box;
            Type = type;
            Filters = filters;
            ChunkBytes = (long)bytes;
            Across = [.. sizes.Zip(box, (size, step) => ((size - 1) / step) + 1)];
            foreach ((byte[] key, long address) in file.Leaves(tree, 8 * (sizes.Length + 2)))
            {
                long[] corner = [.. sizes.Select((_, d) => Field(key, 8 * (d + 1), 8))];
                Chunk chunk = new(address, Bytes: Field(key, 0, 4), SkippedFilters: Field(key, 4, 4));
                file.Locate(address, chunk.Bytes);
                bool isOnGrid = corner.Index().All(at => at.Item >= 0 && at.Item < sizes[at.Index] && at.Item % box[at.Index] == 0);
                Require(bytes <= chunk.Bytes * Limits.DeflateRatio && isOnGrid);
                long number = corner.Index().Aggregate(0L, (before, at) => (before * Across[at.Index]) + (at.Item / box[at.Index]));
                Chunks[number] = chunk;
            }

            Require(Chunks.Count == Across.Aggregate(1.0, (product, count) => product * count));
            file.Locate(0, Chunks.Values.Sum(chunk => (double)chunk.Bytes));
        }

        public long[] Sizes { get; }

        public long[] Box { get; }

        /// <summary>The number of chunks along each dimension.</summary>
        public long[] Across { get; }

        public NumberType Type { get; }

        public int[] Filters { get; }

        public long ChunkBytes { get; }

        public Dictionary<long, Chunk> Chunks { get; } = [];
    }

    /// <summary>One stored chunk. Each bit of <paramref name="SkippedFilters"/> stands for a filter that was not applied to it.</summary>
    public sealed record Chunk(long Address, long Bytes, long SkippedFilters);
}
