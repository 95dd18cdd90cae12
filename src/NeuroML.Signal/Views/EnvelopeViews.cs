using MathNet.Numerics.Statistics;

namespace NeuroML.Signal;

/// <summary>The views of a recording that describe how the log power of its bands moves from window to window.</summary>
/// <remarks>
/// They need many windows: on a few seconds of signal they are mostly noise. A course that never moves correlates with nothing.
/// </remarks>
internal static class EnvelopeViews
{
    // Log power that varies by less than this is constant, but for rounding.
    private const double LeastSpread = 1e-4;

    // Windows overlap by half, so the nearest that share no sample are two apart.
    private const int PersistenceLag = 2;

    /// <summary>
    /// Writes for each channel: the log of each band's standard deviation, each band's autocorrelation at 2 s, and the correlation of
    /// each pair of bands.
    /// </summary>
    public static void Dynamics(WindowSpectra spectra, Span<float> output)
    {
        int next = 0;
        foreach (double[][] courses in spectra.BandCourses)
        {
            foreach (double[] course in courses)
            {
                output[next++] = (float)Math.Log(Math.Max(LeastSpread, ArrayStatistics.PopulationStandardDeviation(course)));
            }

            double[][] unit = Array.ConvertAll(courses, ToUnitLength);
            int overlap = Math.Max(0, spectra.Windows - PersistenceLag);
            foreach (double[] course in unit)
            {
                output[next++] = (float)Sums.Dot<double>(course.AsSpan(..overlap), course.AsSpan(^overlap..));
            }

            next += WriteCorrelations(unit, output[next..]);
        }
    }

    /// <summary>Writes the correlation of log power between some channels, as bands × pairs.</summary>
    public static void Correlation(WindowSpectra spectra, int[] channels, Span<float> output)
    {
        int next = 0;
        for (int band = 0; band < spectra.Frequencies.Bands.Count; band++)
        {
            next += WriteCorrelations([.. channels.Select(channel => ToUnitLength(spectra.BandCourses[channel][band]))], output[next..]);
        }
    }

    // The dot product of two such vectors is Pearson's correlation.
    private static double[] ToUnitLength(double[] course)
    {
        double[] unit = new double[course.Length];
        double spread = ArrayStatistics.PopulationStandardDeviation(course);
        if (spread >= LeastSpread)
        {
            TensorPrimitives.Subtract(course, ArrayStatistics.Mean(course), unit);
            TensorPrimitives.Divide(unit, spread * Math.Sqrt(course.Length), unit);
        }

        return unit;
    }

    private static int WriteCorrelations(double[][] unit, Span<float> output)
    {
        int count = 0;
        for (int first = 0; first < unit.Length; first++)
        {
            for (int second = first + 1; second < unit.Length; second++)
            {
                output[count++] = (float)Sums.Dot<double>(unit[first], unit[second]);
            }
        }

        return count;
    }
}
