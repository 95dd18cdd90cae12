using System.Globalization;
using MathNet.Numerics.Statistics;

namespace NeuroML.Evaluation;

/// <summary>A score with its 95% interval. What the data cannot give is NaN, as when it lacks a class that the score needs.</summary>
/// <param name="Value">On the subjects as they are.</param>
/// <param name="Low">The interval's lower end.</param>
/// <param name="High">The interval's upper end.</param>
public sealed record Estimate(double Value, double Low, double High)
{
    /// <summary>The chance that the truth lies beyond one end.</summary>
    internal const double Tail = 0.025;

    private const double Rounding = 1e-9;

    /// <summary>Writes it as <c>0.812 (0.740 to 0.879)</c>.</summary>
    public override string ToString() => ToString(decimals: 3);

    /// <summary>Writes it as <see cref="ToString()"/> does, with a number of decimals.</summary>
    public string ToString(int decimals)
    {
        if (double.IsNaN(Value))
        {
            return "not defined";
        }

        string value = Format(Value, decimals);
        return double.IsFinite(Low + High) ? $"{value} ({Format(Low, decimals)} to {Format(High, decimals)})" : value;
    }

    internal static string Format(double value, int decimals) => value.ToString(Say($"F{decimals}"), CultureInfo.InvariantCulture);

    /// <summary>The percentile interval of a score that is never negative. It always holds the value.</summary>
    /// <param name="value">On the subjects as they are.</param>
    /// <param name="resampled">The score in each resample.</param>
    /// <param name="widening">The factor by which the interval is stretched about the value.</param>
    /// <param name="keptShift">How much is kept of the distance from the value to the resamples' mean.</param>
    internal static Estimate FromResamples(double value, IEnumerable<double> resampled, double widening, double keptShift)
    {
        double[] drawn = [.. resampled.Where(double.IsFinite)];
        double centre = value + ((1 - keptShift) * (ArrayStatistics.Mean(drawn) - value));
        double Reach(double share) => widening * (ArrayStatistics.QuantileCustomInplace(drawn, share, QuantileDefinition.R7) - centre);
        return new Estimate(value, Math.Max(0, value + Math.Min(0, Reach(Tail))), value + Math.Max(0, Reach(1 - Tail)));
    }

    /// <summary>
    /// For an average precision, which counts each member among its own hits. That inflates a random ranking's by about ln(n) / n of what
    /// it lacks, and resampling inflates it once more. The lower end is moved down by the larger of the two.
    /// </summary>
    internal Estimate AsAveragePrecision(int subjects, double resampledMean)
    {
        double inflation = Math.Max((1 - Value) * Math.Log(subjects) / subjects, resampledMean - Value);
        return this with { Low = Math.Max(0, Low - inflation) };
    }

    /// <summary>
    /// For a share, which ends at 1. A perfect or all-wrong one reaches at least the exact binomial limit for its subjects.
    /// </summary>
    internal Estimate AsShareOf(int subjects)
    {
        double exactLimit = Math.Pow(Tail, 1.0 / Math.Max(1, subjects));
        return Value switch
        {
            > 1 - Rounding => new Estimate(1, Math.Min(Low, exactLimit), 1),
            < Rounding => new Estimate(0, 0, Math.Clamp(High, 1 - exactLimit, 1)),
            _ => this with { High = Math.Min(1, High) },
        };
    }
}
