using System.Buffers;
using System.Globalization;
using System.Text;

namespace NeuroML.Recordings;

/// <summary>Writes RFC 4180 rows as UTF-8, in which no text can act as a spreadsheet formula.</summary>
internal sealed class CsvWriter(Stream stream) : IDisposable
{
    private static readonly SearchValues<char> NeedsQuotes = SearchValues.Create(",;\t\"\r\n");

    private readonly StreamWriter _writer = new(stream, new UTF8Encoding(false), 1 << 12, leaveOpen: true);
    private bool _started;

    /// <summary>Puts an apostrophe before a text that a spreadsheet would take for a formula.</summary>
    public static string Guard(string text) => IsFormula(text) ? "'" + text : text;

    /// <summary>Undoes <see cref="Guard"/>.</summary>
    public static string Unguard(string text) => text.StartsWith('\'') && IsFormula(text[1..]) ? text[1..] : text;

    public CsvWriter Text(params IEnumerable<string?> cells)
    {
        foreach (string? cell in cells)
        {
            string text = Guard(cell ?? "");
            Cell(text.AsSpan().ContainsAny(NeedsQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text);
        }

        return this;
    }

    /// <summary>Writes the shortest digits that read back as the same value.</summary>
    public CsvWriter Number<T>(T value)
        where T : ISpanFormattable
    {
        Span<char> digits = stackalloc char[32];
        value.TryFormat(digits, out int length, default, CultureInfo.InvariantCulture);
        Cell(digits[..length]);
        return this;
    }

    /// <summary>Writes an empty cell for null.</summary>
    public CsvWriter Optional<T>(T? value)
        where T : struct, ISpanFormattable => value is { } number ? Number(number) : Text("");

    public void EndRow()
    {
        _writer.Write('\n');
        _started = false;
    }

    public void Dispose() => _writer.Dispose();

    private static bool IsFormula(string text)
    {
        bool startsLikeFormula =
            text is ['\t' or '\r' or '\n', ..] || text.TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..];

        // A plain number such as the label -1 is no formula, and must stay as it is.
        return startsLikeFormula && !IsPlainNumber(text);
    }

    private static bool IsPlainNumber(string text)
    {
        const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;
        return double.TryParse(text, Plain, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number);
    }

    private void Cell(ReadOnlySpan<char> text)
    {
        if (_started)
        {
            _writer.Write(',');
        }

        _writer.Write(text);
        _started = true;
    }
}
