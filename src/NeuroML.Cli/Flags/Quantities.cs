using System.Globalization;
using System.Text.RegularExpressions;

namespace NeuroML.Cli;

/// <summary>Reads the values of options that have a unit.</summary>
internal static partial class Quantities
{
    // Larger values would overflow, and mean "no limit" anyway.
    private const double MaxBytes = 1e18;
    private const double MaxSeconds = 1e9;

    /// <summary>Reads a number of bytes, such as 500MB or 10G.</summary>
    public static long Bytes(string flag, string text)
    {
        Match size = Size().Match(text);
        if (!size.Success)
        {
            throw new InvalidInputException($"{flag} takes a number with its unit, such as 500MB or 10GB, and is {Quoted(text)}.");
        }

        int power = 1 + "KMGT".IndexOf(char.ToUpperInvariant(size.Groups["unit"].Value[0]));
        return (long)Math.Min(MaxBytes, Number(size.Groups["number"]) * Math.Pow(1000, power));
    }

    /// <summary>Reads a length of time, such as 90s or 1h30m.</summary>
    public static TimeSpan Time(string flag, string text)
    {
        Match duration = Duration().Match(text);
        if (!duration.Success)
        {
            throw new InvalidInputException($"{flag} takes a number with its unit, such as 90s, 5m or 1h30m, and is {Quoted(text)}.");
        }

        CaptureCollection numbers = duration.Groups["number"].Captures;
        double seconds = numbers.Zip(duration.Groups["unit"].Captures, (number, unit) => Number(number) * SecondsIn(unit.Value)).Sum();
        return TimeSpan.FromSeconds(Math.Min(MaxSeconds, seconds));
    }

    private static double Number(Capture digits) => double.Parse(digits.Value, CultureInfo.InvariantCulture);

    private static long SecondsIn(string unit) =>
        char.ToUpperInvariant(unit[0]) switch
        {
            'H' => TimeSpan.SecondsPerHour,
            'M' => TimeSpan.SecondsPerMinute,
            _ => 1,
        };

    [GeneratedRegex(@"^\s*(?<number>[0-9]+(?:\.[0-9]+)?)\s*(?<unit>[KMGT])B?\s*$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Size();

    [GeneratedRegex(
        @"^\s*(?:(?<number>[0-9]+(?:\.[0-9]+)?)\s*(?<unit>hours?|h|minutes?|mins?|m|seconds?|secs?|s)\s*)+$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Duration();
}
