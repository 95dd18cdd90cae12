using nietras.SeparatedValues;

namespace NeuroML.Recordings;

/// <summary>Walks the rows of a text of samples. Under a space as the separator, any run of spaces parts two cells.</summary>
internal sealed class TextRows : IDisposable
{
    private readonly TextReader _text;
    private readonly SepReader _reader;
    private readonly List<int>? _filled;
    private readonly int _skipped;

    /// <param name="text">The text, which is closed with this object.</param>
    /// <param name="separator">The character between cells.</param>
    /// <param name="skipLines">The number of lines to pass over unparsed, since a title may hold a stray quotation mark.</param>
    public TextRows(TextReader text, char separator, int skipLines = 0)
    {
        _text = text;
        _skipped = skipLines;
        _filled = separator == ' ' ? [] : null;
        for (int line = 0; line < skipLines; line++)
        {
            text.ReadLine();
        }

        _reader = Checked(() =>
            Sep.New(separator)
                .Reader(options => options with { HasHeader = false, DisableColCountCheck = true, Unescape = true, Trim = SepTrim.All })
                .From(text)
        );
    }

    public int Line => _skipped + _reader.Current.LineNumberFrom;

    /// <summary>Whether quotation marks have joined several lines into this row.</summary>
    public bool SpansLines => _reader.Current.LineNumberToExcl - _reader.Current.LineNumberFrom > 1;

    public int Count => _filled?.Count ?? _reader.Current.ColCount;

    /// <summary>A cell's text, which is empty beyond the row's last cell.</summary>
    public ReadOnlySpan<char> this[int column] =>
        column >= Count ? [] : _reader.Current[_filled?[column] ?? column].Span.Trim().Trim('\u001A');

    /// <summary>Returns the cells of one line.</summary>
    public static string[] Split(string line, char separator)
    {
        using TextRows row = new(new StringReader(line.AsSpan().Count('"') % 2 == 0 ? line : line.Replace('"', ' ')), separator);
        return row.MoveNext() ? row.ToArray() : [];
    }

    public bool MoveNext()
    {
        bool found = Checked(_reader.MoveNext);
        _filled?.Clear();
        for (int column = 0; found && _filled is not null && column < _reader.Current.ColCount; column++)
        {
            if (!_reader.Current[column].Span.IsWhiteSpace())
            {
                _filled.Add(column);
            }
        }

        return found;
    }

    public string[] ToArray() => [.. Enumerable.Range(0, Count).Select(column => this[column].ToString())];

    public void Dispose()
    {
        _reader.Dispose();
        _text.Dispose();
    }

    private static T Checked<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (NotSupportedException error)
        {
            throw DelimitedText.LineTooLong(error);
        }
    }
}
