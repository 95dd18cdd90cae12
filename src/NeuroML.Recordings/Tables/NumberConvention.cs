using System.Globalization;
using System.Text.RegularExpressions;

namespace NeuroML.Recordings;

/// <summary>
/// Parses numbers as one table writes them. <c>1,250</c> is taken as a fraction or as thousands only if the table shows which.
/// </summary>
internal sealed partial class NumberConvention
{
    private readonly char? _separator;

    public NumberConvention(IEnumerable<string> cells, char? separator)
    {
        _separator = separator;
        char[] marks = [.. cells.Select(EvidentMark).OfType<char>().Distinct().Take(2)];
        DecimalMark = marks.Length == 1 ? marks[0] : null;
    }

    /// <summary>The table's decimal mark, or null if its cells show none or both.</summary>
    public char? DecimalMark { get; }

    /// <summary>Parses a number, or a time of the form <c>m:ss</c> or <c>h:mm:ss</c> as seconds.</summary>
    /// <exception cref="FormatException">The text is no number, or could be either of two.</exception>
    public double Parse(string text)
    {
        string plain = text.Replace('−', '-');
        if (Clock().IsMatch(plain))
        {
            return plain
                .Replace(',', '.')
                .Split(':')
                .Aggregate(0.0, (total, part) => (total * 60) + double.Parse(part, CultureInfo.InvariantCulture));
        }

        char mark = DecimalMarkOf(plain);
        if (Grouped().IsMatch(plain))
        {
            plain = string.Concat(plain.Where(c => c == mark || c is not (',' or '.' or ' ' or '\'' or '’')));
        }

        bool isNumber = double.TryParse(plain.Replace(mark, '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        if (!isNumber || !double.IsFinite(value))
        {
            throw new FormatException($"{Quoted(text)} is not a number. Write it in digits, without a unit.");
        }

        return value;
    }

    public static bool IsNumber(string text) => Numeric().IsMatch(text);

    /// <summary>Returns the decimal mark that a number shows by itself, as <c>1,5</c> does and <c>1,250</c> does not.</summary>
    private static char? EvidentMark(string text)
    {
        int last = text.AsSpan().LastIndexOfAny('.', ',');
        if (last < 0 || text.AsSpan().Count(text[last]) > 1)
        {
            return null;
        }

        return Numeric().IsMatch(text) && !Ambiguous().IsMatch(text) ? text[last] : null;
    }

    [GeneratedRegex(@"^[-+−]?([0-9][0-9.,'’ ]*|[.,][0-9]+)([eE][-+]?[0-9]+)?$")]
    private static partial Regex Numeric();

    /// <summary>Matches a number with one mark before exactly three digits, which could be decimals or thousands.</summary>
    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Ambiguous();

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}([.,'’ ][0-9]{3})+([.,][0-9]+)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex("^[0-9]{1,6}(:[0-5][0-9]){1,2}([.,][0-9]{1,9})?$")]
    private static partial Regex Clock();

    private char DecimalMarkOf(string text)
    {
        if (EvidentMark(text) is { } evident)
        {
            return evident;
        }

        if (!Ambiguous().IsMatch(text))
        {
            // A mark that is repeated groups thousands, so the decimal mark is the other one.
            return text.AsSpan().Count('.') > 1 ? ',' : '.';
        }

        if (DecimalMark is { } tableMark)
        {
            return tableMark;
        }

        // A point is a decimal mark, except in the semicolon files of the locales that group digits with it.
        if (text.Contains('.', StringComparison.Ordinal) && _separator != ';')
        {
            return '.';
        }

        throw new FormatException(
            $"{Quoted(text)} could be a fraction or thousands. Write it without a thousands mark, or with another number of decimals."
        );
    }
}
