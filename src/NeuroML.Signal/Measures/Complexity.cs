using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace NeuroML.Signal;

/// <summary>
/// Measures of how intricate a signal is, as antropy defines them. A flat signal, or one of under three samples, gives a dimension of 1.
/// </summary>
public static class Complexity
{
    /// <summary>
    /// Lempel and Ziv's (1976) count of new phrases in the signs about the median, over n / log₂ n. Noise gives about 1, and a flat signal
    /// 0.
    /// </summary>
    public static double LempelZiv(ReadOnlySpan<float> signal)
    {
        float[] copy = signal.ToArray();
        double median = ArrayStatistics.MedianInplace(Array.ConvertAll(copy, value => (double)value));
        byte[] bits = Array.ConvertAll(copy, value => (byte)(value > median ? 1 : 0));
        int phrases = 0;
        for (int start = 0, length; start < bits.Length; start += length, phrases++)
        {
            // A phrase grows until it has not been seen. A longer one cannot occur earlier than the shorter did.
            length = 1;
            for (int seen = 0; start + length <= bits.Length; length++)
            {
                if (seen >= start || (bits[seen + length - 1] != bits[start + length - 1] && !Advance(bits, start, length, ref seen)))
                {
                    break;
                }
            }
        }

        return IsPlain(signal) ? 0 : phrases * Math.Log2(bits.Length) / bits.Length;

        static bool Advance(byte[] bits, int start, int length, ref int seen)
        {
            int found = bits.AsSpan(seen, start + length - 1 - seen).IndexOf(bits.AsSpan(start, length));
            seen += found;
            return found >= 0;
        }
    }

    /// <summary>
    /// Higuchi's (1988) dimension, from the curve's length at steps of 1 to <paramref name="longestStep"/> samples. Noise gives about 2.
    /// </summary>
    public static double Higuchi(ReadOnlySpan<float> signal, int longestStep = 10)
    {
        List<(double X, double Y)> points = [];
        float[] steps = new float[signal.Length];
        for (int k = 1; k <= Math.Min(longestStep, signal.Length / 2); k++)
        {
            double length = 0;
            TensorPrimitives.Subtract(signal[k..], signal[..^k], steps);
            for (int first = 0; first < k; first++)
            {
                double sum = 0;
                for (int i = first; i < signal.Length - k; i += k)
                {
                    sum += Math.Abs(steps[i]);
                }

                length += sum * (signal.Length - 1) / ((signal.Length - first - 1) / k) / k / k / k;
            }

            points.AddRange(length > 0 ? [(-Math.Log(k), Math.Log(length))] : []);
        }

        return points.Count < 2 ? 1 : Fit.Line([.. points.Select(point => point.X)], [.. points.Select(point => point.Y)]).B;
    }

    /// <summary>Katz's (1988) dimension. A signal that strays no further than its mean step has none, and gives 1.</summary>
    public static double Katz(ReadOnlySpan<float> signal) =>
        !IsPlain(signal)
        && Math.Max((double)TensorPrimitives.Max(signal) - signal[0], (double)signal[0] - TensorPrimitives.Min(signal))
            / Amplitude.LineLength(signal)
            is > 1.001
                and var reach
            ? Math.Log(signal.Length - 1) / Math.Log(reach)
            : 1;

    /// <summary>Petrosian's (1995) dimension, from how often the slope changes its sign.</summary>
    public static double Petrosian(ReadOnlySpan<float> signal)
    {
        if (IsPlain(signal))
        {
            return 1;
        }

        float[] steps = new float[signal.Length - 1];
        TensorPrimitives.Subtract(signal[1..], signal[..^1], steps);
        return Math.Log(signal.Length)
            / Math.Log(signal.Length * (double)signal.Length / (signal.Length + (0.4 * Amplitude.ZeroCrossings(steps))));
    }

    private static bool IsPlain(ReadOnlySpan<float> signal) => signal.Length < 3 || Amplitude.PeakToPeak(signal) == 0;
}
