using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace NeuroML.Signal;

/// <summary>Finds channels that carry no usable EEG.</summary>
/// <remarks>
/// After PREP (Bigdely-Shamlo et al. 2015), but on the medians of 2 s windows, so that blinks and brief artifacts condemn no channel.
/// It works badly after an average reference, which spreads a bad channel over the good ones.
/// </remarks>
internal static class BadChannels
{
    private const double WindowSeconds = 2;
    private const double FlatShare = 0.01;
    private const double LeastExcess = 3;
    private const int Neighbours = 6;
    private const int MostWindows = 300;

    /// <summary>Each channel's fault, or null for a good one.</summary>
    /// <param name="samples">Channels × time, high-passed at about 1 Hz.</param>
    /// <param name="sampleRate">The sample rate in Hz.</param>
    /// <param name="positions">Each channel's place. One without is not compared with neighbours.</param>
    /// <param name="deviations">How far above the other channels a noisy one lies. It must also be three times their median.</param>
    /// <param name="leastCorrelation">The correlation that a channel must reach with one of its six nearest.</param>
    public static ChannelFault?[] Find(
        ReadOnlySpan<float> samples,
        double sampleRate,
        IReadOnlyList<Vector3?> positions,
        double deviations = 5,
        double leastCorrelation = 0.3
    )
    {
        int channels = positions.Count;
        int length = ChannelRows.Length(samples, channels);
        int size = Math.Min(length, Math.Max(2, (int)(WindowSeconds * sampleRate)));
        ArgumentOutOfRangeException.ThrowIfLessThan(length, 2, nameof(samples));
        Matrix<double>[] windows = new Matrix<double>[Math.Min(MostWindows, length / size)];
        double[][] steps = [.. positions.Select(_ => new double[windows.Length])];
        float[] block = new float[channels * size];
        for (int w = 0; w < windows.Length; w++)
        {
            for (int c = 0; c < channels; c++)
            {
                ReadOnlySpan<float> window = samples.Slice((c * length) + (int)((long)w * (length / size) / windows.Length * size), size);
                window.CopyTo(block.AsSpan(c * size));
                steps[c][w] = Sums.Distance(window[1..], window[..^1]);
            }

            windows[w] = ChannelAlgebra.Covariance(block, channels);
        }

        double[] spreads = [.. positions.Select((_, c) => Math.Sqrt(windows.Select(window => window[c, c]).Median()))];
        double[] roughness = Array.ConvertAll(steps, channelSteps => channelSteps.Median());
        bool[] flat = Array.ConvertAll(spreads, spread => spread <= FlatShare * spreads.UpperQuartile());
        return [.. positions.Select((_, channel) => FaultOf(channel))];

        ChannelFault? FaultOf(int channel)
        {
            if (flat[channel])
            {
                return ChannelFault.Flat;
            }

            if (IsFarAbove(spreads, channel) || IsFarAbove(roughness, channel))
            {
                return ChannelFault.Noisy;
            }

            return Agreement(channel) < leastCorrelation ? ChannelFault.Uncorrelated : null;
        }

        bool IsFarAbove(double[] values, int channel) =>
            values.Where((_, c) => !flat[c]).ToArray() is var live
            && values[channel] > Math.Max(Robust.UpperLimit(live, deviations), LeastExcess * live.Median());

        double Agreement(int channel)
        {
            int[] nearest = positions[channel] is not { } place
                ? []
                :
                [
                    .. Enumerable
                        .Range(0, channels)
                        .Where(c => c != channel && !flat[c] && positions[c] is not null)
                        .OrderBy(c => Vector3.Distance(place, positions[c]!.Value))
                        .Take(Neighbours),
                ];
            return nearest.Length < 3 ? 1 : windows.Select(window => nearest.Max(c => Correlation(window, c))).Median();

            double Correlation(Matrix<double> window, int other)
            {
                double variances = window[other, other] * window[channel, channel];
                return variances > 0 ? Math.Abs(window[other, channel]) / Math.Sqrt(variances) : 0;
            }
        }
    }
}
