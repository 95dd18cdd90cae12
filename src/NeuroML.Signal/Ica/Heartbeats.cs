using MathNet.Numerics.Statistics;

namespace NeuroML.Signal;

/// <summary>Finds heartbeats in a signal, by their sharp R waves.</summary>
internal static class Heartbeats
{
    private const double ShortestSeconds = 0.33;
    private const double LongestSeconds = 1.6;
    private const double Tolerance = 0.25;
    private const double Deviations = 3;

    /// <summary>The share of a signal's time that lies between sharp peaks at a steady pulse. Noise and rhythms give about 0.</summary>
    public static double Regularity(ReadOnlySpan<float> signal, double sampleRate)
    {
        List<int> peaks = Find(signal, sampleRate);
        double[] gaps = [.. peaks.Skip(1).Zip(peaks, (next, peak) => (next - peak) / sampleRate)];
        double usual = gaps.Median();
        return usual <= LongestSeconds
            ? gaps.Where(gap => Math.Abs(gap - usual) <= Tolerance * usual).Sum() * sampleRate / signal.Length
            : 0;
    }

    /// <summary>
    /// The part of a signal that repeats with every beat: the mean of the nearest beats, each laid at its own time. Null without a steady
    /// pulse.
    /// </summary>
    public static float[]? Average(ReadOnlySpan<float> signal, double sampleRate)
    {
        const int Nearest = 40;
        if (Regularity(signal, sampleRate) < 0.8)
        {
            return null;
        }

        // A beat owns the last third of the time before it, which holds its P wave, and the two thirds after.
        List<int> peaks = Find(signal, sampleRate);
        int[] edges = [0, .. peaks.Skip(1).Zip(peaks, (next, peak) => next - ((next - peak) / 3)), signal.Length];
        float[] beats = new float[signal.Length];
        for (int beat = 0; beat < peaks.Count; beat++)
        {
            int first = Math.Clamp(beat - (Nearest / 2), 0, Math.Max(0, peaks.Count - Nearest));
            for (int i = edges[beat]; i < edges[beat + 1]; i++)
            {
                float sum = 0;
                int count = 0;
                for (int other = first; other < Math.Min(peaks.Count, first + Nearest); other++)
                {
                    int at = peaks[other] + i - peaks[beat];
                    (sum, count) = at >= edges[other] && at < edges[other + 1] ? (sum + signal[at], count + 1) : (sum, count);
                }

                beats[i] = sum / count;
            }
        }

        return beats;
    }

    private static List<int> Find(ReadOnlySpan<float> signal, double sampleRate)
    {
        float[] sharp = signal.ToArray();
        IirDesign.Butterworth(2, Math.Min(8, sampleRate / 8), Math.Min(35, 0.45 * sampleRate), sampleRate).ApplyZeroPhase(sharp, 1);
        TensorPrimitives.Multiply(sharp, Moments.Of(sharp).Skewness < 0 ? -1 : 1, sharp);

        // Every stretch as long as the slowest pulse holds a beat, so the usual peak of such a stretch is a beat's height.
        double threshold = Math.Max(
            Deviations * Robust.Spread(sharp),
            0.55 * sharp.Chunk((int)Math.Ceiling(LongestSeconds * sampleRate)).Select(part => part.Max()).Median()
        );
        List<int> peaks = [];
        for (int i = 0; i < sharp.Length; i++)
        {
            if (sharp[i] > threshold && (peaks.Count == 0 || i - peaks[^1] > ShortestSeconds * sampleRate))
            {
                peaks.Add(i);
            }
            else if (sharp[i] > threshold && sharp[i] > sharp[peaks[^1]])
            {
                peaks[^1] = i;
            }
        }

        return peaks;
    }
}
