using System.Globalization;
using System.Text.RegularExpressions;

namespace NeuroML.Recordings;

/// <summary>How one table writes its numbers. <c>1,250</c> is taken as a fraction or as thousands only if the table shows which.</summary>
internal sealed partial class NumberConvention
{
    private readonly char? _separator;

    public NumberConvention(IEnumerable<string> cells, char? separator)
    {
        _separator = separator;
        DecimalMark = cells.Select(EvidentMark).OfType<char>().Distinct().Take(2).ToArray() is [var only] ? only : null;
    }

    /// <summary>Null if the cells show none, or both.</summary>
    public char? DecimalMark { get; }

    /// <summary>Also takes a time, <c>m:ss</c> or <c>h:mm:ss</c>, as seconds.</summary>
    /// <exception cref="FormatException">It is no number, or could be two.</exception>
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

        char mark = EvidentMark(plain) ?? (!Doubtful().IsMatch(plain) ? OtherThanRepeated(plain) : DecimalMark ?? Customary(plain));
        if (Grouped().IsMatch(plain))
        {
            plain = string.Concat(plain.Where(c => c == mark || c is not (',' or '.' or ' ' or '\'' or '’')));
        }

        return
            double.TryParse(plain.Replace(mark, '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? value
            : throw new FormatException($"{Quoted(text)} is not a number. Write it in digits, without a unit.");
    }

    public static bool IsNumber(string text) => Numeric().IsMatch(text);

    private static char? EvidentMark(string text)
    {
        int last = text.AsSpan().LastIndexOfAny('.', ',');
        return last >= 0 && text.AsSpan().Count(text[last]) == 1 && Numeric().IsMatch(text) && !Doubtful().IsMatch(text)
            ? text[last]
            : null;
    }

    private static char OtherThanRepeated(string text) => text.AsSpan().Count('.') > 1 ? ',' : '.';

    [GeneratedRegex(@"^[-+−]?([0-9][0-9.,'’ ]*|[.,][0-9]+)([eE][-+]?[0-9]+)?$")]
    private static partial Regex Numeric();

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Doubtful();

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}([.,'’ ][0-9]{3})+([.,][0-9]+)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex("^[0-9]{1,6}(:[0-5][0-9]){1,2}([.,][0-9]{1,9})?$")]
    private static partial Regex Clock();

    // A point is a decimal mark, except in the semicolon files of the locales that group digits with it.
    private char Customary(string text) =>
        text.Contains('.', StringComparison.Ordinal) && _separator != ';'
            ? '.'
            : throw new FormatException(
                $"{Quoted(text)} could be a fraction or thousands. Write it without a thousands mark, or with another number of decimals."
            );
}
