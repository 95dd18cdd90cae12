using System.Text.RegularExpressions;
using MathNet.Numerics.Statistics;

namespace NeuroML.Recordings;

/// <summary>The rate and the pauses that a column of times shows.</summary>
/// <param name="Hz">The rate over all continuous stretches together, since single steps are rounded and jitter.</param>
/// <param name="Resumptions">The rows at which recording resumed.</param>
/// <param name="GuessedMilliseconds">Whether nothing but the size of the steps says that they are not seconds.</param>
internal sealed partial record TimeStamps(double Hz, IReadOnlyList<Resumption> Resumptions, bool GuessedMilliseconds)
{
    /// <summary>Wireless headsets stamp samples as they arrive, in bursts that can be late by this much with nothing lost.</summary>
    public const double UsualJitterSeconds = 0.25;

    // Steps that are shorter than this are the time that a computer takes to stamp one sample of a burst, however even they are.
    private const double BurstStepSeconds = 4e-5;

    private static readonly double[] UsualRates =
    [
        100,
        125,
        128,
        160,
        200,
        220,
        250,
        256,
        300,
        400,
        500,
        512,
        600,
        1000,
        1024,
        1200,
        2000,
        2048,
        2500,
        4000,
        4096,
        5000,
    ];

    /// <summary>Returns null if the times do not advance, or their unit cannot be told.</summary>
    /// <param name="stamps">A time for each row of samples. Up to a tenth may be NaN.</param>
    /// <param name="heading">The column's name, and its unit if a row gives one.</param>
    /// <param name="isClock">Whether they were written as hours, minutes and seconds.</param>
    /// <param name="statedHz">A rate that the file states, which settles the unit.</param>
    /// <param name="jitterSeconds">The longest step between uneven stamps that is no pause.</param>
    public static TimeStamps? Of(IReadOnlyList<double> stamps, string heading, bool isClock, double? statedHz, double jitterSeconds)
    {
        double usual = Steps(stamps).Where(step => step > 0 && double.IsFinite(step)).Median();
        double[] times = Filled(stamps, usual);
        double[] steps = Steps(times);
        bool hasTooManyHoles = 10 * stamps.Count(double.IsFinite) < 9 * stamps.Count;
        if (!(usual > 0) || hasTooManyHoles)
        {
            return null;
        }

        if ((isClock ? 1 : SecondsIn(heading, times[0], usual, statedHz)) is not { } unit)
        {
            return null;
        }

        bool even =
            usual * unit > BurstStepSeconds
            && steps.All(step => step >= 0 || step * unit < -jitterSeconds)
            && steps.Count(step => Math.Abs(step - usual) <= 0.51 * usual) >= 0.99 * steps.Length;
        double longest = even ? 2.5 * usual : Math.Max(3 * usual, jitterSeconds / unit);
        double[] continuous = [.. steps.Where(step => Math.Abs(step) <= longest)];
        double hz = continuous.Length / (continuous.Sum() * unit);
        if (hz is not (>= Limits.MinSampleRate and <= Limits.MaxSampleRate))
        {
            return null;
        }

        // Rounding moves the ends of the span by up to one step, and a wireless clock drifts.
        double tolerance = even ? Math.Clamp(0.5 / continuous.Length, 0.001, 0.01) : 0.01;
        Resumption[] resumptions =
        [
            .. steps
                .Index()
                .Where(step => Math.Abs(step.Item) > longest)
                .Select(step => new Resumption(step.Index + 1, (times[step.Index + 1] - times[0]) * unit)),
        ];
        bool isGuessed = unit == 1e-3 && statedHz is null && times[0] < 1e11 && !Milliseconds().IsMatch(heading);
        return new TimeStamps(RoundRate(hz, tolerance), resumptions, isGuessed);
    }

    // A rate becomes a usual one if that is within the tolerance, else a whole number if it is very near one.
    private static double RoundRate(double hz, double tolerance)
    {
        const double WholeTolerance = 2e-4;
        double nearest = UsualRates.MinBy(rate => Math.Abs(rate - hz));
        if (Math.Abs((hz / nearest) - 1) <= tolerance)
        {
            return nearest;
        }

        return Math.Abs((hz / Math.Round(hz)) - 1) <= WholeTolerance ? Math.Round(hz) : Math.Round(hz, 3);
    }

    private static double[] Steps(IReadOnlyList<double> times) => [.. times.Skip(1).Zip(times, (next, time) => next - time)];

    // A row without a stamp comes one usual step after the row before.
    private static double[] Filled(IReadOnlyList<double> stamps, double step)
    {
        (int first, double time) = stamps.Index().FirstOrDefault(stamp => double.IsFinite(stamp.Item));
        time -= (first + 1) * step;
        double[] times = new double[stamps.Count];
        for (int row = 0; row < times.Length; row++)
        {
            time = double.IsFinite(stamps[row]) ? stamps[row] : time + step;
            times[row] = time;
        }

        return times;
    }

    // Returns the seconds in one unit of the times, from their heading or else from their size.
    private static double? SecondsIn(string heading, double first, double step, double? statedHz)
    {
        if (Milliseconds().IsMatch(heading))
        {
            return 1e-3;
        }

        if (Microseconds().IsMatch(heading))
        {
            return 1e-6;
        }

        if (Seconds().IsMatch(heading))
        {
            return 1;
        }

        // So large a time counts from 1970, and about 1.5 billion seconds have passed since.
        if (first is > 1e11 and < 1e19)
        {
            return Math.Pow(1000, -Math.Round(Math.Log(first / 1.5e9, 1000)));
        }

        if (statedHz is { } hz)
        {
            return Math.Pow(1000, -Math.Round(Math.Log(step * hz, 1000)));
        }

        if (step < 0.2 || (first > 5e8 && step <= 1.5))
        {
            return 1;
        }

        // Steps of exactly 1 may be milliseconds, seconds or a count of samples.
        return step is not 1 and <= 20 ? 1e-3 : null;
    }

    [GeneratedRegex(@"(^|[\W_]|time)(ms|msec|millis\w*)($|[\W_])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Milliseconds();

    [GeneratedRegex(@"(^|[\W_])([uµμ]s|micros\w*)($|[\W_])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Microseconds();

    [GeneratedRegex(@"(^|[\W_])(s|secs?|seconds)($|[\W_])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Seconds();
}
