using System.Buffers;
using System.Numerics;

namespace NeuroML.Signal;

/// <summary>Hjorth's three descriptors of a signal.</summary>
/// <param name="Activity">The variance, in µV².</param>
/// <param name="Mobility">The spread of the slope over the spread of the signal, per sample.</param>
/// <param name="Complexity">The mobility of the slope over the mobility of the signal: 1 for a sine wave.</param>
/// <remarks>Hjorth 1970. Plain differences and population variances.</remarks>
public readonly record struct HjorthParameters(double Activity, double Mobility, double Complexity)
{
    /// <summary>Measures a signal. A flat or empty one gives zeros.</summary>
    public static HjorthParameters Of(ReadOnlySpan<float> signal)
    {
        float[] work = ArrayPool<float>.Shared.Rent(signal.Length);
        Span<float> slopes = Differences(signal, work);
        double activity = Moments.Of(signal).Variance;
        double slope = Moments.Of(slopes).Variance;
        double curvature = Moments.Of(Differences(slopes, work)).Variance;
        ArrayPool<float>.Shared.Return(work);
        double mobility = activity == 0 ? 0 : Math.Sqrt(slope / activity);
        return new HjorthParameters(activity, mobility, mobility == 0 ? 0 : Math.Sqrt(curvature / slope) / mobility);
    }

    // Works in place too: each step reads only values that no earlier step has written.
    private static Span<float> Differences(ReadOnlySpan<float> signal, Span<float> output)
    {
        int count = Math.Max(0, signal.Length - 1);
        int i = 0;
        for (; i <= count - Vector<float>.Count; i += Vector<float>.Count)
        {
            (new Vector<float>(signal[(i + 1)..]) - new Vector<float>(signal[i..])).CopyTo(output[i..]);
        }

        for (; i < count; i++)
        {
            output[i] = signal[i + 1] - signal[i];
        }

        return output[..count];
    }
}
