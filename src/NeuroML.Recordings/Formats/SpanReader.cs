using NeuroML.Signal;

namespace NeuroML.Recordings;

/// <summary>Reads spans of a source in the channels' final units, at one rate and without the filler between segments.</summary>
/// <param name="source">What the format's reader found.</param>
/// <param name="setup">The channels and their gains.</param>
/// <param name="timeline">Where the samples lie in time.</param>
/// <param name="samplesPerFrame">The samples that the EEG has in each of the source's frames.</param>
internal sealed class SpanReader(SignalSource source, ChannelSetup setup, Timeline timeline, int samplesPerFrame)
{
    private bool HasFiller => timeline.Length < source.Frames * samplesPerFrame;

    public Recording Read(int[] channels, string[] names, Timeline.Stretch[] parts)
    {
        long length = parts.Sum(part => part.Count);
        double rate = timeline.SampleRate;
        CheckSize(length * channels.Length);
        if (channels.Any(index => source.Channels[index].SamplesPerFrame != samplesPerFrame))
        {
            return Recording.Join([.. parts.Select(part => (ReadResampled(channels, part), part.Onset))], rate, names);
        }

        bool skipsFiller = parts[^1].End - parts[0].First > length;
        if (skipsFiller)
        {
            return Recording.Join([.. parts.Select(part => (ReadStored(channels, part.First, part.Count), part.Onset))], rate, names);
        }

        // Text and compressed files are read from their beginning, so segments without filler between them come in one pass.
        Segment[] segments = [.. parts.Select(part => new Segment((int)(part.First - parts[0].First), (int)part.Count, part.Onset))];
        return new Recording(ReadStored(channels, parts[0].First, length), rate, names, segments);
    }

    /// <summary>Reads one whole channel at its own rate.</summary>
    public float[] ReadWhole(int channel)
    {
        float[] stored = ReadStored([channel], 0, source.Frames * source.Channels[channel].SamplesPerFrame);
        return HasFiller ? [.. RecordedRanges(channel, 0, stored.Length).SelectMany(range => stored[range])] : stored;
    }

    /// <summary>Hands over every recorded sample, and returns what turns each channel's numbers into its values.</summary>
    public ChannelScale[] Scan(Action<int, ReadOnlySpan<float>> take)
    {
        long[] handedOver = new long[source.Channels.Count];
        ChannelScale[] scales = source.Scan(
            (channel, block) =>
            {
                foreach (Range range in RecordedRanges(channel, handedOver[channel], block.Length))
                {
                    take(channel, block[range]);
                }

                handedOver[channel] += block.Length;
            }
        );
        return [.. scales.Zip(setup.Gains, (scale, gain) => new ChannelScale(gain * scale.Gain, gain * scale.Zero))];
    }

    private static void CheckSize(long values)
    {
        if (values > Limits.ValuesInMemory)
        {
            throw new InvalidDataException(
                Say($"{values:N0} values are too many to hold at once. ")
                    + $"Take it in spans, with {Parameter("Cohort.InWindows")}, or with `start` and `stop` in a table."
            );
        }
    }

    // Returns the parts of a block of one channel's stored samples that are not filler.
    private IEnumerable<Range> RecordedRanges(int channel, long first, int count)
    {
        if (!HasFiller)
        {
            return [0..count];
        }

        double ratio = (double)source.Channels[channel].SamplesPerFrame / samplesPerFrame;
        return timeline
            .Stretches.Select(stretch => IndexInBlock(stretch.First)..IndexInBlock(stretch.End))
            .Where(range => range.End.Value > range.Start.Value);

        int IndexInBlock(long sample) => (int)Math.Clamp(Math.Round(sample * ratio) - first, 0, count);
    }

    private float[] ReadStored(int[] channels, long first, long count)
    {
        CheckSize(count * channels.Length);
        float[] block = SampleArrays.Allocate((int)count * channels.Length);
        if (block.Length > 0)
        {
            source.Read([.. channels.Select(index => new ChannelPick(index, setup.Gains[index]))], first, block);
        }

        return block;
    }

    private float[] ReadResampled(int[] channels, Timeline.Stretch part)
    {
        // Whole frames keep the rates aligned.
        long firstFrame = part.First / samplesPerFrame;
        long frames = ((part.End + samplesPerFrame - 1) / samplesPerFrame) - firstFrame;
        int skipped = (int)(part.First - (firstFrame * samplesPerFrame));
        int count = (int)part.Count;
        float[] block = new float[count * channels.Length];
        foreach ((int row, int index) in channels.Index())
        {
            int storedPerFrame = source.Channels[index].SamplesPerFrame;
            if (Math.Max(storedPerFrame, samplesPerFrame) > (long)Resampler.MaxFactor * Math.Min(storedPerFrame, samplesPerFrame))
            {
                throw new InvalidDataException(
                    $"the rate of {Quoted(setup.Channels[index].Label)} is too far from that of the other EEG. Its header is damaged."
                );
            }

            float[] stored = ReadStored([index], firstFrame * storedPerFrame, frames * storedPerFrame);
            float[] samples = new Resampler(storedPerFrame, samplesPerFrame).Apply(stored, 1);
            for (int i = 0; i < count; i++)
            {
                block[(row * count) + i] = samples[Math.Min(skipped + i, samples.Length - 1)];
            }
        }

        return block;
    }
}
