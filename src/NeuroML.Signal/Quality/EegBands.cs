using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace NeuroML.Signal;

/// <summary>Judges periodograms from 1 to 40 Hz, where EEG has its rhythms and the mains has none.</summary>
internal sealed class EegBands
{
    /// <summary>The band from 8 to 13 Hz, which is there if any are.</summary>
    public const int Alpha = 2;

    // Anti-aliasing filters begin above this share of the sample rate.
    private const double HighestShareOfRate = 0.43;
    private const int FewestBands = 3;

    // Neighbouring bins under a Hann window are correlated, so that this many hold as much evidence as one independent bin.
    private const double BinsPerIndependentBin = 1.94;
    private const double WhiteCoverage = 0.99;

    // A long stretch of noise is still called white where an amplifier has bent its spectrum by this factor.
    private const double MostWhiteRatio = 1.5;
    private const double PeakReachHz = 4;
    private const double LeastPeakRatio = 1.25;
    private const double PeakDeviations = 3.7;

    private static readonly double[] EdgesHz = [1, 4, 8, 13, 20, 30, 40];

    private readonly int[] _edges;
    private readonly double _binHz;
    private readonly double _whiteLimit;

    /// <summary>Keeps the bands that the rate can carry. There are none if they are too few, or if the window is under a second.</summary>
    public EegBands(double sampleRate, int windowLength)
    {
        _binHz = sampleRate / windowLength;
        int[] edges = [.. EdgesHz.Where(hz => hz <= HighestShareOfRate * sampleRate).Select(hz => (int)Math.Round(hz / _binHz))];
        bool isUsable = edges.Length > FewestBands && windowLength >= Math.Floor(sampleRate);
        _edges = isUsable ? edges : [];
        _whiteLimit = isUsable ? ChiSquared.InvCDF(Count - 1, WhiteCoverage) : 0;
    }

    public int Count => Math.Max(0, _edges.Length - 1);

    /// <summary>Such as <c>8 to 13 Hz</c>.</summary>
    public static string NameOf(int band) => FormattableString.Invariant($"{EdgesHz[band]} to {EdgesHz[band + 1]} Hz");

    /// <summary>The mean density in one band.</summary>
    public double Density(ReadOnlySpan<float> spectrum, int band) => Moments.MeanOf(spectrum[_edges[band].._edges[band + 1]]);

    /// <summary>The mean density in all bands together.</summary>
    public double Density(ReadOnlySpan<float> spectrum) => Moments.MeanOf(spectrum[_edges[0].._edges[^1]]);

    /// <summary>The power in all bands together.</summary>
    public double Power(ReadOnlySpan<float> spectrum) => Sums.Of(spectrum[_edges[0].._edges[^1]]) * _binHz;

    /// <summary>Whether the bands are equally strong, by Bartlett's likelihood ratio test.</summary>
    /// <param name="spectrum">The sum or mean of some periodograms.</param>
    /// <param name="periodograms">How many independent ones it holds.</param>
    public bool IsWhite(ReadOnlySpan<float> spectrum, double periodograms = 1)
    {
        double overall = Density(spectrum);
        double statistic = 0;
        double lowest = double.PositiveInfinity;
        double highest = 0;
        for (int band = 0; band < Count; band++)
        {
            double density = Density(spectrum, band);
            statistic += 2 * periodograms * (_edges[band + 1] - _edges[band]) / BinsPerIndependentBin * Math.Log(overall / density);
            lowest = Math.Min(lowest, density);
            highest = Math.Max(highest, density);
        }

        return statistic < _whiteLimit || highest < MostWhiteRatio * lowest;
    }

    /// <summary>
    /// Whether some bin stands above the median of its surroundings by more than chance. A spectrum that only rises or falls has no peak.
    /// </summary>
    /// <param name="spectrum">The sum or mean of some periodograms.</param>
    /// <param name="periodograms">How many independent ones it holds.</param>
    public bool HasPeak(ReadOnlySpan<float> spectrum, double periodograms)
    {
        // The cube root of a mean of periodograms is close to normal (Wilson and Hilferty 1931).
        double limit = LeastPeakRatio * Math.Pow(1 + (PeakDeviations / (3 * Math.Sqrt(periodograms))), 3);
        for (int bin = _edges[0]; bin < _edges[^1]; bin++)
        {
            int reach = Math.Min((int)Math.Round(PeakReachHz / _binHz), Math.Min(bin - _edges[0], spectrum.Length - 1 - bin));
            if (spectrum[bin] > limit * ArrayStatistics.MedianInplace(spectrum.Slice(bin - reach, (2 * reach) + 1).ToArray()))
            {
                return true;
            }
        }

        return false;
    }
}
