using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NeuroML.Recordings;

/// <summary>Reads and scales the samples of an EDF or BDF file, a few records at a time.</summary>
internal sealed class EdfSamples(string path, EdfHeader header, IReadOnlyList<EdfSignal> signals)
{
    // This much stays in the processor's cache between the read and the conversion.
    private const int ChunkBytes = 1 << 18;

    public void Read(IReadOnlyList<ChannelPick> channels, long first, Span<float> output)
    {
        int perRecord = signals[channels[0].Index].SamplesPerRecord;
        int count = output.Length / channels.Count;
        int width = header.BytesPerSample;
        int recordBytes = (int)header.RecordBytes;
        int chunk = Math.Max(1, ChunkBytes / recordBytes);
        long endRecord = (first + count + perRecord - 1) / perRecord;
        byte[] buffer = ArrayPool<byte>.Shared.Rent(chunk * recordBytes);
        using FileStream stream = InputFile.Open(path);
        stream.Position = header.DataOffset + (first / perRecord * recordBytes);
        for (long record = first / perRecord; record < endRecord; record += chunk)
        {
            int records = (int)Math.Min(chunk, endRecord - record);
            stream.ReadExactly(buffer, 0, records * recordBytes);
            for (int c = 0; c < channels.Count; c++)
            {
                EdfSignal signal = signals[channels[c].Index];
                double gain = signal.Gain * channels[c].Gain;
                double zero = (signal.Zero * channels[c].Gain) - channels[c].Level;
                for (int r = 0; r < records; r++)
                {
                    long start = (record + r) * perRecord;
                    int skip = (int)Math.Max(0, first - start);
                    int take = (int)Math.Min(perRecord, first + count - start) - skip;
                    ReadOnlySpan<byte> bytes = buffer.AsSpan((int)((r * recordBytes) + signal.Offset + (skip * width)), take * width);
                    Span<float> target = output.Slice((c * count) + (int)(start + skip - first), take);
                    if (width == 2)
                    {
                        Scale16(MemoryMarshal.Cast<byte, short>(bytes), gain, zero, target);
                    }
                    else
                    {
                        Scale24(bytes, gain, zero, target);
                    }
                }
            }
        }

        ArrayPool<byte>.Shared.Return(buffer);
    }

    // This works in double precision, because a lopsided physical range makes the two terms nearly cancel.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scale16(ReadOnlySpan<short> digital, double gain, double zero, Span<float> output)
    {
        Vector<double> gains = new(gain);
        Vector<double> zeros = new(zero);
        int i = 0;
        for (; i <= digital.Length - Vector<short>.Count; i += Vector<short>.Count)
        {
            Vector.Widen(new Vector<short>(digital[i..]), out Vector<int> low, out Vector<int> high);
            Scale(low, gains, zeros).CopyTo(output[i..]);
            Scale(high, gains, zeros).CopyTo(output[(i + Vector<int>.Count)..]);
        }

        for (; i < digital.Length; i++)
        {
            output[i] = (float)((digital[i] * gain) + zero);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Scale(Vector<int> digital, Vector<double> gains, Vector<double> zeros)
    {
        Vector.Widen(Vector.ConvertToSingle(digital), out Vector<double> low, out Vector<double> high);
        return Vector.Narrow((low * gains) + zeros, (high * gains) + zeros);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scale24(ReadOnlySpan<byte> bytes, double gain, double zero, Span<float> output)
    {
        for (int i = 0; i < output.Length; i++)
        {
            int digital = bytes[3 * i] | (bytes[(3 * i) + 1] << 8) | ((sbyte)bytes[(3 * i) + 2] << 16);
            output[i] = (float)((digital * gain) + zero);
        }
    }
}
