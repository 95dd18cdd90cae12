using System.Buffers;

namespace NeuroML.Recordings;

/// <summary>Reads records of one size, in each of which every channel has a run of samples of its own type and length.</summary>
internal sealed class SampleRecords(ByteSource source, long dataOffset, int recordBytes, IReadOnlyList<SampleRecords.Slot> slots)
{
    // Channels with one sample in a record share their cache lines, so a chunk should stay in the processor's nearest caches.
    private const int ChunkBytes = 1 << 16;

    /// <summary>Fills <paramref name="output"/> with channels × time. The channels have the same number of samples in a record.</summary>
    public void Read(IReadOnlyList<ChannelPick> channels, long first, Span<float> output)
    {
        int count = output.Length / channels.Count;
        int runLength = slots[channels[0].Index].Samples;
        int chunkRecords = Math.Max(1, ChunkBytes / recordBytes);
        byte[] buffer = ArrayPool<byte>.Shared.Rent(chunkRecords * recordBytes);
        using ByteReader reader = source.Open();
        int done = 0;
        while (done < count)
        {
            (long record, long skipped) = Math.DivRem(first + done, runLength);
            int samples = (int)Math.Min(count - done, ((long)chunkRecords * runLength) - skipped);
            int records = (int)((skipped + samples + runLength - 1) / runLength);
            Span<byte> bytes = buffer.AsSpan(0, records * recordBytes);
            reader.Read(dataOffset + (record * recordBytes), bytes);
            for (int row = 0; row < channels.Count; row++)
            {
                Decode(bytes, channels[row], (int)skipped, output.Slice((row * count) + done, samples));
            }

            done += samples;
        }

        ArrayPool<byte>.Shared.Return(buffer);
    }

    private void Decode(ReadOnlySpan<byte> records, ChannelPick channel, int skipped, Span<float> output)
    {
        Slot slot = slots[channel.Index];
        if (slot.Samples == 1)
        {
            slot.Type.Scale(records[slot.Offset..], recordBytes, channel, output);
            return;
        }

        for (int start = slot.Offset; !output.IsEmpty; start += recordBytes)
        {
            int samples = Math.Min(output.Length, slot.Samples - skipped);
            slot.Type.Scale(records[(start + (skipped * slot.Type.Bytes))..], slot.Type.Bytes, channel, output[..samples]);
            output = output[samples..];
            skipped = 0;
        }
    }

    /// <summary>One channel's part of a record: its first byte, its number of samples, and their type.</summary>
    public sealed record Slot(int Offset, int Samples, NumberType Type);
}
