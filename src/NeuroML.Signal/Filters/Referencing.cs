namespace NeuroML.Signal;

/// <summary>Changes what the channels are measured against.</summary>
public static class Referencing
{
    /// <summary>Subtracts from the channels listed in <paramref name="among"/>, in place, their mean at each instant.</summary>
    /// <param name="samples">Channels × time.</param>
    /// <param name="channels">How many channels there are.</param>
    /// <param name="among">The channels that share a reference.</param>
    public static void SubtractAverage(Span<float> samples, int channels, ReadOnlySpan<int> among)
    {
        int length = ChannelRows.Length(samples, channels);
        double[] mean = new double[length];
        foreach (int c in among)
        {
            ReadOnlySpan<float> channel = samples.Slice(c * length, length);
            for (int i = 0; i < channel.Length; i++)
            {
                mean[i] += channel[i];
            }
        }

        for (int i = 0; i < mean.Length; i++)
        {
            mean[i] /= among.Length;
        }

        foreach (int c in among)
        {
            Span<float> channel = samples.Slice(c * length, length);
            for (int i = 0; i < channel.Length; i++)
            {
                channel[i] = (float)(channel[i] - mean[i]);
            }
        }
    }
}
