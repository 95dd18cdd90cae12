using System.Globalization;
using System.Text.RegularExpressions;

namespace NeuroML.Recordings;

/// <summary>Tells what a cell of a text recording holds.</summary>
internal static partial class TextCells
{
    /// <summary>Whether a cell is a number, a missing value or a time. A row of samples holds those, and a header does not.</summary>
    public static bool IsValue(string cell) => IsNumber(cell) || IsMissing(cell) || ClockSeconds(cell) is not null;

    /// <summary>Whether a line is a comment. A spreadsheet's errors, such as <c>#DIV/0!</c>, only begin like one.</summary>
    public static bool IsComment(ReadOnlySpan<char> start) =>
        start is ['%', ..] || (start is ['#', ..] && !SpreadsheetError().IsMatch(start));

    public static bool IsNumber(string cell) => Number().IsMatch(cell);

    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        TableRow.IsMissing(cell) || cell is "inf" or "-inf" or "Inf" or "-Inf" or "NAN" or "-nan" or "None";

    /// <summary>Returns the seconds of <c>m:ss</c> or <c>h:mm:ss</c>, which may stand after a date.</summary>
    public static double? ClockSeconds(string cell) =>
        cell.Length < 50 && Clock().Match(cell) is { Success: true } match
            ? match
                .Groups["time"]
                .Value.Replace(',', '.')
                .Split(':')
                .Aggregate(0.0, (total, part) => (total * 60) + double.Parse(part, CultureInfo.InvariantCulture))
            : null;

    /// <summary>Parses a cell well enough to judge its column. It takes any comma for a decimal mark.</summary>
    public static double Roughly(string cell) =>
        double.TryParse(cell.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : ClockSeconds(cell) ?? double.NaN;

    [GeneratedRegex(
        @"^[-+−]?([0-9]+(\.[0-9]*|,[0-9]+)?|[.,][0-9]+|[0-9]{1,3}((,[0-9]{3})+\.|([.'’\u00A0\u202F][0-9]{3})+[,.])[0-9]+)([eE][-+]?[0-9]+)?$"
    )]
    private static partial Regex Number();

    [GeneratedRegex("^#(N/A|[A-Z/0]+[!?])")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex(
        @"^([0-9]{1,4}[-./][0-9]{1,2}[-./][0-9]{1,4}[ T])?(?<time>[0-9]{1,4}(:[0-5][0-9]){1,2}([.,][0-9]{1,9})?)( ?[AP]M|Z|[-+][0-9]{2}:?[0-9]{2})?$"
    )]
    private static partial Regex Clock();
}
