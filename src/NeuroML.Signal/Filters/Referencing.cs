using MathNet.Numerics.Statistics;

namespace NeuroML.Signal;

/// <summary>Changes what the channels are measured against.</summary>
internal static class Referencing
{
    /// <summary>Subtracts from some channels, in place, the mean or the median of some at each instant.</summary>
    /// <param name="samples">Channels × time.</param>
    /// <param name="channels">How many channels there are.</param>
    /// <param name="targets">The channels to change.</param>
    /// <param name="leads">The channels that make up the reference. For an average reference, the same.</param>
    /// <param name="median">Whether to take their median, which one wild channel cannot move.</param>
    public static void Subtract(Span<float> samples, int channels, ReadOnlySpan<int> targets, ReadOnlySpan<int> leads, bool median = false)
    {
        int length = ChannelRows.Length(samples, channels);
        double[] reference = median ? Median(samples, length, leads) : Mean(samples, length, leads);
        double[] wide = new double[length];
        foreach (int c in targets)
        {
            Span<float> channel = samples.Slice(c * length, length);
            TensorPrimitives.ConvertChecked<float, double>(channel, wide);
            TensorPrimitives.Subtract<double>(wide, reference, wide);
            TensorPrimitives.ConvertChecked<double, float>(wide, channel);
        }
    }

    private static double[] Mean(ReadOnlySpan<float> samples, int length, ReadOnlySpan<int> leads)
    {
        double[] mean = new double[length];
        double[] wide = new double[length];
        foreach (int c in leads)
        {
            TensorPrimitives.ConvertChecked<float, double>(samples.Slice(c * length, length), wide);
            TensorPrimitives.Add<double>(mean, wide, mean);
        }

        TensorPrimitives.Divide(mean, leads.Length, mean);
        return mean;
    }

    private static double[] Median(ReadOnlySpan<float> samples, int length, ReadOnlySpan<int> leads)
    {
        double[] median = new double[length];
        double[] instant = new double[leads.Length];
        for (int i = 0; i < length; i++)
        {
            for (int k = 0; k < leads.Length; k++)
            {
                instant[k] = samples[(leads[k] * length) + i];
            }

            median[i] = ArrayStatistics.MedianInplace(instant);
        }

        return median;
    }
}
