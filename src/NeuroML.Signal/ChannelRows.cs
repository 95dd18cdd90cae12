namespace NeuroML.Signal;

/// <summary>The layout of every multichannel span here: all of the first channel, then all of the second, and so on.</summary>
internal static class ChannelRows
{
    /// <summary>The samples in each channel.</summary>
    public static int Length(ReadOnlySpan<float> samples, int channels)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(channels, 1);
        if (samples.Length % channels != 0)
        {
            throw new ArgumentException($"{samples.Length} samples do not divide into {channels} channels.", nameof(samples));
        }

        return samples.Length / channels;
    }
}
