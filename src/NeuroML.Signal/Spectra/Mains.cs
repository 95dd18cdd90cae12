using MathNet.Numerics.Statistics;

namespace NeuroML.Signal;

/// <summary>Finds power-line interference.</summary>
internal static class Mains
{
    /// <summary>The lowest sample rate at which a 50 Hz line can be told from its surroundings.</summary>
    public const double MinSampleRate = 2 * (50 + Clearance);

    private const double Clearance = 2;
    private const double Surroundings = 5;
    private const double MinProminence = 2;

    /// <summary>
    /// 50 or 60, whichever stands out more in channels × time, or null if neither has twice the power of its surroundings.
    /// </summary>
    public static double? FindHz(ReadOnlySpan<float> samples, int channels, double sampleRate)
    {
        (double fifty, double sixty) = Prominences(samples, channels, sampleRate);
        return StrongerHz(fifty, sixty);
    }

    /// <summary>Does what <see cref="FindHz"/> does, from the <see cref="Prominences"/>.</summary>
    internal static double? StrongerHz(double fifty, double sixty)
    {
        if (!(Math.Max(fifty, sixty) >= MinProminence))
        {
            return null;
        }

        return fifty >= sixty ? 50 : 60;
    }

    /// <summary>The power at 50 and at 60 Hz over that of their surroundings; 0 where the rate cannot show it.</summary>
    internal static (double Fifty, double Sixty) Prominences(ReadOnlySpan<float> samples, int channels, double sampleRate)
    {
        Welch welch = new(sampleRate, windowSeconds: 2);
        float[] density = welch.Estimate(samples, channels);
        float[] total = new float[welch.Bins];
        for (int c = 0; c < channels; c++)
        {
            TensorPrimitives.Add(total, density.AsSpan(c * total.Length, total.Length), total);
        }

        return (Prominence(50), Prominence(60));

        // The higher side is the yardstick, so that the slope of a low-pass filter is not taken for a line.
        double Prominence(double hz)
        {
            if (hz + Clearance > sampleRate / 2)
            {
                return 0;
            }

            double floor = Math.Max(
                Band(hz - Surroundings, hz - Clearance).Median(),
                Band(hz + Clearance - 0.5, hz + Surroundings).Median()
            );
            return Band(hz - 0.5, hz + 0.5).Max() / Math.Max(floor, float.Epsilon);
        }

        float[] Band(double lowHz, double highHz)
        {
            (int first, int count) = Spectrum.BinsOf(lowHz, highHz, welch.BinHz, welch.Bins);
            return total[first..(first + count)];
        }
    }
}
