using System.IO.Compression;
using static NeuroML.Recordings.Hdf5File;

namespace NeuroML.Recordings;

/// <summary>The numbers of a dataset that is stored as compressed boxes.</summary>
internal sealed class Hdf5Chunks(string path, Hdf5Chunks.Index chunks) : ValueReader
{
    private const int Deflate = 1;
    private const int Shuffle = 2;
    private const int Checksum = 3;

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
                (rest, long at) = Math.DivRem(rest, sizes[d]);
                (chunk, inside) = (chunk + (at / box[d] * chunkStride), inside + (at % box[d] * insideStride));
                (chunkStride, insideStride) = (chunkStride * chunks.Across[d], insideStride * box[d]);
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
            bytes =
                filter == Deflate ? Inflate(bytes, chunks.Filters.AsSpan(0, position).Count(Checksum))
                : filter == Shuffle ? Unshuffle(bytes)
                : bytes[..Math.Max(0, bytes.Length - 4)];
        }

        Require(bytes.Length == chunks.ChunkBytes);
        return _unpacked[chunk] = bytes;
    }

    private byte[] Inflate(byte[] packed, int checksums)
    {
        using ForwardStream stream = new(new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress));
        byte[] bytes = new byte[chunks.ChunkBytes + (4 * checksums)];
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

    /// <summary>Where each chunk is. Making it proves that all are there, and that none claims more than its bytes can hold.</summary>
    public sealed class Index
    {
        public Index(Hdf5File file, long tree, long[] sizes, long[] box, NumberType type, int[] filters)
        {
            RequireKnown(filters.All(filter => filter is Deflate or Shuffle or Checksum) && filters.Distinct().Count() == filters.Length);
            double bytes = box.Aggregate((double)type.Bytes, (product, size) => product * size);
            Require(sizes.Length > 0 && bytes is > 0 and < 1 << 30);
            (Sizes, Box, Type, Filters, ChunkBytes) = (sizes, box, type, filters, (long)bytes);
            Across = [.. sizes.Zip(box, (size, step) => ((size - 1) / step) + 1)];
            foreach ((byte[] key, long address) in file.Leaves(tree, 8 * (sizes.Length + 2)))
            {
                long[] corner = [.. sizes.Select((_, d) => Field(key, 8 * (d + 1), 8))];
                file.Locate(address, Field(key, 0, 4));
                Require(
                    bytes <= Field(key, 0, 4) * Limits.DeflateRatio
                        && corner.Select((at, d) => at >= 0 && at < sizes[d] && at % box[d] == 0).All(fits => fits)
                );
                Chunks[corner.Index().Aggregate(0L, (chunk, at) => (chunk * Across[at.Index]) + (at.Item / box[at.Index]))] = (
                    address,
                    Field(key, 0, 4),
                    Field(key, 4, 4)
                );
            }

            Require(Chunks.Count == Across.Aggregate(1.0, (product, count) => product * count));
            file.Locate(0, Chunks.Values.Sum(chunk => (double)chunk.Bytes));
        }

        public long[] Sizes { get; }

        public long[] Box { get; }

        /// <summary>How many chunks lie along each dimension.</summary>
        public long[] Across { get; }

        public NumberType Type { get; }

        public int[] Filters { get; }

        public long ChunkBytes { get; }

        public Dictionary<long, (long Address, long Bytes, long SkippedFilters)> Chunks { get; } = [];
    }
}
