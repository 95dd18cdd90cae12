namespace NeuroML.Recordings;

/// <summary>Splits a table's text into rows of cells, and tells quoted cells from quotation marks that are only text.</summary>
/// <remarks>
/// A CSV library pairs any mark with the next, so the inches of <c>5'11"</c> would close a stray mark of the row before, and give that row
/// this one's label. Here a cell is quoted only if a mark begins it, a mark ends it, and every mark between is doubled. Even then it is
/// text if its lines are whole rows as they stand and the marks look stray.
/// </remarks>
internal sealed class CellSplitter(string text, char separator)
{
    private const int LongestLine = 16 << 20;
    private const int SampledLines = 200;
    private const char Quote = '"';

    // The feet of a height such as 5'11" lie within this many characters of the inches' mark.
    private const int LongestHeight = 6;

    private int? _width;

    public List<string> Warnings { get; } = [];

    /// <summary>The first line in which a cell begins with a mark that nothing can close, if the rows so far have one.</summary>
    public int? UnclosedLine { get; private set; }

    /// <summary>The number of cells that most lines have.</summary>
    private int Width =>
        _width ??= LineStarts()
            .Take(SampledLines)
            .CountBy(start => CountCells(start, stray: -1))
            .MaxBy(count => (count.Value, count.Key))
            .Key;

    public IEnumerable<(int Line, string[] Cells)> Rows()
    {
        int line = 1;
        for (int start = 0; start < text.Length;)
        {
            int position = start;
            List<string> cells = [ReadCell(ref position, start, line)];
            while (position < text.Length && text[position] == separator)
            {
                position++;
                cells.Add(ReadCell(ref position, start, line));
            }

            if (position - start > LongestLine)
            {
                throw DelimitedText.LineTooLong();
            }

            yield return (line, [.. cells]);
            line += 1 + CountLineEnds(start, position);
            start = AfterLineEnd(position);
        }
    }

    /// <summary>Reads one cell, and leaves the position at the separator or the line's end that follows it.</summary>
    private string ReadCell(ref int position, int rowStart, int line)
    {
        int open = SkipSpaces(position);
        if (open < text.Length && text[open] == Quote)
        {
            int? close = ClosingMark(open);
            if (close is { } mark && !IsStrayPair(rowStart, open, mark, line))
            {
                position = SkipSpaces(mark + 1);
                return text[(open + 1)..mark].Replace("\"\"", "\"", StringComparison.Ordinal).Trim(' ');
            }

            // A mark alone may have been meant to open a cell. With tabs it cannot matter, since a cell never holds one.
            int next = text.IndexOfAny([Quote, '\r', '\n'], open + 1);
            bool isAlone = next < 0 || text[next] != Quote;
            if (close is null && isAlone && separator != '\t' && !IsClosedByInches(open))
            {
                UnclosedLine ??= line;
            }
        }

        position = CellEnd(open);
        return text[open..position].TrimEnd(' ');
    }

    /// <summary>Returns the first mark that is not doubled, if it ends a cell.</summary>
    private int? ClosingMark(int open)
    {
        int mark = text.IndexOf(Quote, open + 1);
        while (mark >= 0 && mark + 1 < text.Length && text[mark + 1] == Quote)
        {
            mark = text.IndexOf(Quote, mark + 2);
        }

        return mark >= 0 && SkipSpaces(mark + 1) == CellEnd(mark + 1) ? mark : null;
    }

    private bool IsClosedByInches(int open)
    {
        int mark = text.IndexOf(Quote, open + 1);
        return mark > 0 && char.IsAsciiDigit(text[mark - 1]);
    }

    /// <summary>Returns whether two marks that would quote a cell are more likely plain text, and warns where that is a guess.</summary>
    private bool IsStrayPair(int rowStart, int open, int close, int line)
    {
        ReadOnlySpan<char> inside = text.AsSpan((open + 1)..close);
        if (!inside.Contains(separator))
        {
            return false;
        }

        bool spansLines = inside.ContainsAny('\r', '\n');
        bool hasFeet = inside[^Math.Min(inside.Length, LongestHeight)..].Contains('\'');
        bool endsInInches = char.IsAsciiDigit(inside[^1]) && (spansLines || hasFeet);
        if (!spansLines && !endsInInches && separator != '\t')
        {
            return false;
        }

        int lastLine = text.LastIndexOfAny(['\r', '\n'], close) + 1;
        bool areWholeRows = CountCells(rowStart, open) == Width && (!spansLines || CountCells(lastLine, open) == Width);
        if (areWholeRows && (separator == '\t' || endsInInches))
        {
            Warnings.Add(Say($"the quotation mark in line {line} is taken as text, since its row is whole without a quoted cell."));
            return true;
        }

        if (spansLines && (areWholeRows || separator == '\t'))
        {
            Warnings.Add(
                Say($"a quoted cell runs from line {line} to line {line + CountLineEnds(open, close)}, and takes in the separators there. ")
                    + "If those are rows of their own, remove the quotation marks."
            );
        }

        return false;
    }

    /// <summary>Counts the cells of one line by itself, taking the mark at <paramref name="stray"/> as text.</summary>
    private int CountCells(int start, int stray)
    {
        int end = LineEnd(start);
        int count = 0;
        for (int position = start; position <= end; position++)
        {
            position = SkipSpaces(position);
            bool opensQuote = position < end && position != stray && text[position] == Quote;
            if (opensQuote && ClosingMark(position) is { } close && close < end)
            {
                position = close;
            }

            position = CellEnd(position);
            count++;
        }

        return count;
    }

    private IEnumerable<int> LineStarts()
    {
        for (int start = 0; start < text.Length; start = AfterLineEnd(LineEnd(start)))
        {
            if (text.AsSpan(start..LineEnd(start)).Contains(separator))
            {
                yield return start;
            }
        }
    }

    private int CountLineEnds(int start, int end)
    {
        ReadOnlySpan<char> part = text.AsSpan(start..end);
        return part.Count('\n') + part.Count('\r') - part.Count("\r\n");
    }

    private int SkipSpaces(int position) => OrEnd(position, text.AsSpan(position).IndexOfAnyExcept(' '));

    private int CellEnd(int position) => OrEnd(position, text.AsSpan(position).IndexOfAny(separator, '\r', '\n'));

    private int LineEnd(int position) => OrEnd(position, text.AsSpan(position).IndexOfAny('\r', '\n'));

    private int AfterLineEnd(int end) => end + (text.AsSpan(end).StartsWith("\r\n") ? 2 : 1);

    private int OrEnd(int position, int offset) => offset < 0 ? text.Length : position + offset;
}
