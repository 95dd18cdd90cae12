using System.Globalization;

namespace NeuroML.Recordings;

/// <summary>Parses the numbers and dates that headers hold. A value that is not valid gives null.</summary>
internal static class HeaderValues
{
    /// <summary>Parses a finite number with either decimal mark.</summary>
    public static double? Number(string? text)
    {
        bool isNumber = double.TryParse(text?.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber && double.IsFinite(value) ? value : null;
    }

    /// <summary>Parses a whole number, which may be written with decimals, as in <c>512.0</c>.</summary>
    public static long? Integer(string? text)
    {
        // Sizes below this can be multiplied by a channel count and a sample's width without overflow.
        const long Largest = 1L << 46;
        return Number(text) is { } value && double.IsInteger(value) && Math.Abs(value) < Largest ? (long)value : null;
    }

    public static DateTime? Time(string? text, params string[] formats) =>
        DateTime.TryParseExact(text, formats, CultureInfo.InvariantCulture, DateTimeStyles.AllowWhiteSpaces, out DateTime time)
            ? time
            : null;

    public static DateTime? Time(long year, long month, long day, long hour, long minute, long second, long millisecond = 0) =>
        Time(Say($"{year:0000}-{month}-{day} {hour}:{minute}:{second}.{millisecond:000}"), "yyyy-M-d H:m:s.fff");

    /// <summary>Returns the time that lies some seconds after the start of 1970. Writers put 0 or less for an unknown time.</summary>
    public static DateTime? UnixTime(double seconds)
    {
        const double Year3000 = 3.25e10;
        return seconds is > 0 and < Year3000 ? new DateTime(DateTime.UnixEpoch.Ticks).AddSeconds(Math.Round(seconds, 6)) : null;
    }

    /// <summary>Returns the exception for a header that contradicts itself.</summary>
    public static InvalidDataException Damaged(string cause) => new($"its header is damaged: {cause}. Copy or export it again.");
}
