namespace NeuroML.Signal;

/// <summary>Changes what the channels are measured against.</summary>
public static class Referencing
{
    /// <summary>Subtracts from channels × time, in place, the mean of all channels at each instant.</summary>
    public static void SubtractAverage(Span<float> samples, int channels)
    {
        int length = ChannelRows.Length(samples, channels);
        double[] sum = new double[length];
        for (int c = 0; c < channels; c++)
        {
            ReadOnlySpan<float> channel = samples.Slice(c * length, length);
            for (int i = 0; i < channel.Length; i++)
            {
                sum[i] += channel[i];
            }
        }

        for (int i = 0; i < sum.Length; i++)
        {
            sum[i] /= channels;
        }

        for (int c = 0; c < channels; c++)
        {
            Span<float> channel = samples.Slice(c * length, length);
            for (int i = 0; i < channel.Length; i++)
            {
                channel[i] = (float)(channel[i] - sum[i]);
            }
        }
    }
}
