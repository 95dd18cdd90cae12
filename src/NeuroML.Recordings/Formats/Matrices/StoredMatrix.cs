using System.Runtime.CompilerServices;

namespace NeuroML.Recordings;

/// <summary>Samples that are stored as one sequence of numbers.</summary>
/// <param name="Open">A function that opens the sequence anew.</param>
/// <param name="Channels">The number of channels.</param>
/// <param name="Frames">The number of samples in each.</param>
/// <param name="IsMultiplexed">Whether all channels of one instant come together, rather than all instants of one channel.</param>
internal sealed record StoredMatrix(Func<ValueReader> Open, int Channels, long Frames, bool IsMultiplexed)
{
    private const int BlockValues = 1 << 16;

    /// <summary>Reads matrices of the same channels as if they were one, end to end.</summary>
    public static SignalSource.Reader Joined(IReadOnlyList<StoredMatrix> parts) =>
        (channels, first, output) =>
        {
            int count = output.Length / channels.Count;
            long start = 0;
            foreach (StoredMatrix part in parts)
            {
                long from = Math.Max(first, start);
                long to = Math.Min(first + count, start + part.Frames);
                if (from < to)
                {
                    part.Read(channels, from - start, (int)(to - from), output[(int)(from - first)..], count);
                }

                start += part.Frames;
            }
        };

    public void Read(IReadOnlyList<ChannelPick> channels, long first, Span<float> output) =>
        Read(channels, first, output.Length / channels.Count, output, output.Length / channels.Count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scale(ReadOnlySpan<double> values, int step, ChannelPick channel, Span<float> output)
    {
        for (int i = 0; i < output.Length; i++)
        {
            output[i] = (float)((values[i * step] * channel.Gain) - channel.Level);
        }
    }

    // Channel c goes to output[c × stride] and on.
    private void Read(IReadOnlyList<ChannelPick> channels, long first, int count, Span<float> output, int stride)
    {
        int width = IsMultiplexed ? Channels : 1;
        int block = Math.Min(count, BlockValues / width);
        double[] values = new double[block * width];
        using ValueReader reader = Open();

        // Multiplexed samples take one pass for all channels. Otherwise each channel takes one, in the order in which they are stored.
        foreach (
            IGrouping<int, int> pass in Enumerable
                .Range(0, channels.Count)
                .GroupBy(c => IsMultiplexed ? 0 : channels[c].Index)
                .OrderBy(pass => pass.Key)
        )
        {
            for (int done = 0; done < count; done += block)
            {
                int frames = Math.Min(block, count - done);
                reader.Read((pass.Key * Frames) + ((first + done) * width), values.AsSpan(0, frames * width));
                foreach (int c in pass)
                {
                    Scale(
                        values.AsSpan(IsMultiplexed ? channels[c].Index : 0),
                        width,
                        channels[c],
                        output.Slice((c * stride) + done, frames)
                    );
                }
            }
        }
    }
}
