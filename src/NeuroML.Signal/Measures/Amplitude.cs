using System.Numerics;
using System.Runtime.CompilerServices;

namespace NeuroML.Signal;

/// <summary>Measures of a signal's swing. An empty signal gives zeros.</summary>
public static class Amplitude
{
    /// <summary>The highest value less the lowest. It is finite only if every sample is.</summary>
    public static double PeakToPeak(ReadOnlySpan<float> signal)
    {
        (float low, float high) = Range(signal);
        return (double)high - low;
    }

    /// <summary>The greatest distance of any sample from the mean.</summary>
    public static double Peak(ReadOnlySpan<float> signal)
    {
        (float low, float high) = Range(signal);
        double mean = Moments.MeanOf(signal);
        return Math.Max(high - mean, mean - low);
    }

    /// <summary>The greatest distance between two neighbouring samples.</summary>
    public static double LargestStep(ReadOnlySpan<float> signal) =>
        signal.Length < 2 ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude(Steps(signal)));

    /// <summary>The mean distance between two neighbouring samples.</summary>
    public static double LineLength(ReadOnlySpan<float> signal)
    {
        float[] steps = signal.Length < 2 ? [0] : Steps(signal);
        TensorPrimitives.Abs<float>(steps, steps);
        return Sums.Of(steps) / steps.Length;
    }

    /// <summary>The most samples in a row of which each lies within <paramref name="step"/> of the one before.</summary>
    public static int LongestStill(ReadOnlySpan<float> signal, double step)
    {
        int longest = 0;
        for (int i = 0, run = 0; i < signal.Length; i++)
        {
            run = i > 0 && Math.Abs(signal[i] - signal[i - 1]) <= step ? run + 1 : 1;
            longest = Math.Max(longest, run);
        }

        return longest;
    }

    /// <summary>How often one sample is negative and the next is not, or the reverse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int ZeroCrossings(ReadOnlySpan<float> signal)
    {
        Vector<int> counts = default;
        int i = 1;
        for (; i <= signal.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            counts -=
                Vector.LessThan(new Vector<float>(signal[i..]), Vector<float>.Zero)
                ^ Vector.LessThan(new Vector<float>(signal[(i - 1)..]), Vector<float>.Zero);
        }

        int count = Vector.Sum(counts);
        for (; i < signal.Length; i++)
        {
            count += (signal[i] < 0) != (signal[i - 1] < 0) ? 1 : 0;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (float Low, float High) Range(ReadOnlySpan<float> signal)
    {
        float low = signal.IsEmpty ? 0 : signal[0];
        float high = low;
        Vector<float> lows = new(low);
        Vector<float> highs = lows;
        int i = 0;
        for (; i <= signal.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            Vector<float> values = new(signal[i..]);
            lows = Vector.Min(lows, values);
            highs = Vector.Max(highs, values);
        }

        for (int lane = 0; lane < Vector<float>.Count; lane++)
        {
            low = Math.Min(low, lows[lane]);
            high = Math.Max(high, highs[lane]);
        }

        for (; i < signal.Length; i++)
        {
            low = Math.Min(low, signal[i]);
            high = Math.Max(high, signal[i]);
        }

        return (low, high);
    }

    private static float[] Steps(ReadOnlySpan<float> signal)
    {
        float[] steps = new float[signal.Length - 1];
        TensorPrimitives.Subtract(signal[1..], signal[..^1], steps);
        return steps;
    }
}
