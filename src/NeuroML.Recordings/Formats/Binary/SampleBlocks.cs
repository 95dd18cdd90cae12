using System.Buffers;

namespace NeuroML.Recordings;

/// <summary>Reads any span of some blocks of samples that follow each other in time, and touches no other block.</summary>
internal sealed class SampleBlocks
{
    // This much stays in the processor's second cache between the read and the conversion.
    private const int ChunkBytes = 1 << 18;

    // Multiplexed channels share their cache lines, so all channels take turns on a tile that fits the first cache.
    private const int TileBytes = 1 << 15;
    private const int MinTileFrames = 64;

    private readonly SampleBlock[] _blocks;
    private readonly long[] _starts;

    public SampleBlocks(params IEnumerable<SampleBlock> blocks)
    {
        _blocks = [.. blocks.Where(block => block.Frames > 0)];
        _starts = new long[_blocks.Length];
        foreach ((int index, SampleBlock block) in _blocks.Index())
        {
            _starts[index] = Frames;
            Frames += block.Frames;
        }
    }

    public long Frames { get; }

    /// <summary>The frame at which each block begins.</summary>
    public IReadOnlyList<long> Starts => _starts;

    /// <summary>Fills <paramref name="output"/> with channels × time, from frame <paramref name="first"/> on.</summary>
    public void Read(IReadOnlyList<ChannelPick> channels, long first, Span<float> output)
    {
        int count = output.Length / channels.Count;

        // Compressed data can only be read forward, so the channels are taken in the order in which they are stored.
        Row[] rows = [.. channels.Select((channel, row) => new Row(channel, row * count)).OrderBy(row => row.Channel.Index)];
        int index = Timeline.IndexAtOrBefore(_starts, first);
        int done = 0;
        while (done < count)
        {
            ByteSource source = _blocks[index].Source;
            using ByteReader reader = source.Open();
            for (; done < count && ReferenceEquals(_blocks[index].Source, source); index++)
            {
                long skipped = first + done - _starts[index];
                SampleBlock part = _blocks[index] with
                {
                    Offset = _blocks[index].Offset + (skipped * _blocks[index].FrameStride),
                    Frames = Math.Min(count - done, _blocks[index].Frames - skipped),
                };
                ReadBlock(reader, part, rows, output[done..]);
                done += (int)part.Frames;
            }
        }
    }

    private static void ReadBlock(ByteReader reader, SampleBlock block, Row[] rows, Span<float> output)
    {
        bool isMultiplexed = block.ChannelStride < block.FrameStride;
        if (isMultiplexed)
        {
            ReadTogether(reader, block, rows, output);
            return;
        }

        // Channels that lie close together are fetched in one read.
        int start = 0;
        while (start < rows.Length)
        {
            int end = start + 1;
            while (end < rows.Length && (rows[end].Channel.Index - rows[start].Channel.Index) * block.ChannelStride < ChunkBytes)
            {
                end++;
            }

            ReadTogether(reader, block, rows.AsSpan(start..end), output);
            start = end;
        }
    }

    private static void ReadTogether(ByteReader reader, SampleBlock block, ReadOnlySpan<Row> rows, Span<float> output)
    {
        int firstChannel = rows[0].Channel.Index;
        int frameExtent = (int)((rows[^1].Channel.Index - firstChannel) * block.ChannelStride) + block.Type.Bytes;
        int chunkFrames = (int)Math.Clamp(ChunkBytes / block.FrameStride, 1, block.Frames);
        int tileFrames = Math.Max(MinTileFrames, TileBytes / block.FrameStride);
        byte[] buffer = ArrayPool<byte>.Shared.Rent(((chunkFrames - 1) * block.FrameStride) + frameExtent);
        for (int chunk = 0; chunk < block.Frames; chunk += chunkFrames)
        {
            int frames = (int)Math.Min(chunkFrames, block.Frames - chunk);
            Span<byte> bytes = buffer.AsSpan(0, ((frames - 1) * block.FrameStride) + frameExtent);
            reader.Read(block.Offset + (firstChannel * block.ChannelStride) + ((long)chunk * block.FrameStride), bytes);
            for (int tile = 0; tile < frames; tile += tileFrames)
            {
                foreach (Row row in rows)
                {
                    int offset = (tile * block.FrameStride) + (int)((row.Channel.Index - firstChannel) * block.ChannelStride);
                    Span<float> target = output.Slice(row.OutputStart + chunk + tile, Math.Min(tileFrames, frames - tile));
                    block.Type.Scale(bytes[offset..], block.FrameStride, row.Channel, target);
                }
            }
        }

        ArrayPool<byte>.Shared.Return(buffer);
    }

    private readonly record struct Row(ChannelPick Channel, int OutputStart);
}
