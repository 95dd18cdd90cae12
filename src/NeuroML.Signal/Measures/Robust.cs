using MathNet.Numerics.Statistics;

namespace NeuroML.Signal;

/// <summary>Measures that a few wild values cannot move.</summary>
internal static class Robust
{
    private const double MadToDeviation = 1.4826;

    /// <summary>
    /// The median distance from the median, scaled to equal the standard deviation of Gaussian noise. An empty signal gives 0.
    /// </summary>
    public static double Spread(ReadOnlySpan<float> values)
    {
        float[] copy = values.ToArray();
        float median = ArrayStatistics.MedianInplace(copy);
        return copy.Length == 0
            ? 0
            : MadToDeviation * ArrayStatistics.MedianInplace(Array.ConvertAll(copy, value => Math.Abs(value - median)));
    }

    /// <summary>
    /// The median plus some robust deviations, each at least a tenth of the median, so that very steady values have no outliers.
    /// </summary>
    public static double UpperLimit(IReadOnlyList<double> values, double deviations) =>
        values.Median() + (deviations * Math.Max(Spread([.. values.Select(value => (float)value)]), 0.1 * values.Median()));
}
