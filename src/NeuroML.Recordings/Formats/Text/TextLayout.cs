using System.Text;

namespace NeuroML.Recordings;

/// <summary>The layout of a text of samples, as its first lines show it.</summary>
/// <param name="Separator">The character between cells.</param>
/// <param name="Preamble">The lines above the header, which may state the rate.</param>
/// <param name="Header">A name for each column, or null if there is no header.</param>
/// <param name="Units">A row of units under the header, if there is one.</param>
/// <param name="FirstLine">The index of the line at which the rows begin.</param>
/// <param name="Sample">The first rows of samples.</param>
internal sealed record TextLayout(char Separator, string[] Preamble, string[]? Header, string[]? Units, int FirstLine, string[][] Sample)
{
    private const int SniffedLines = 400;
    private const int SniffedCharacters = 1 << 20;

    private static readonly char[] Separators = [',', '\t', ';', '|', ' '];

    /// <summary>The columns of the device that wrote it, if it has no header and one was recognised.</summary>
    public DeviceLayout? Device { get; init; }

    public int Width => Header?.Length ?? Device?.Names.Length ?? Sample.CountBy(Filled).MaxBy(width => width.Value).Key;

    /// <summary>Returns the layout, or null if the text has no rows of numbers.</summary>
    public static TextLayout? Sniff(Func<TextReader> open)
    {
        string[] lines = FirstLines(open);

        // Under the right separator the most cells are values. `12,5` is one value or two, and then the header decides.
        return Separators
            .Select(separator => Under(lines, separator))
            .OfType<TextLayout>()
            .MaxBy(layout =>
                (
                    Math.Round(layout.Sample.SelectMany(row => row).Average(cell => TextCells.IsValue(cell) ? 1.0 : 0), 1),
                    layout.Header is not null,
                    layout.Width
                )
            );
    }

    /// <summary>
    /// Returns the first lines. A line that is too long is cut at its last separator, so that a wide file shows its beginning.
    /// </summary>
    public static string[] FirstLines(Func<TextReader> open)
    {
        using TextReader reader = open();
        char[] buffer = new char[SniffedCharacters];
        int length = reader.ReadBlock(buffer);
        ReadOnlySpan<char> text = buffer.AsSpan(0, length);
        if (length == buffer.Length)
        {
            int lineEnd = text.LastIndexOfAny('\r', '\n');
            int end = lineEnd > SniffedCharacters / 2 ? lineEnd : Math.Max(0, text.LastIndexOfAny(Separators));
            text = text[..end];
        }

        using StringReader whole = new(text.ToString());
        return [.. Enumerable.Range(0, SniffedLines).Select(_ => whole.ReadLine()).OfType<string>()];
    }

    /// <summary>Turns a text with one channel in each line into one with a channel in each column.</summary>
    public Func<TextReader> Turned(Func<TextReader> open) =>
        () =>
        {
            List<string[]> lines = [];
            long characters = 0;
            using (TextRows rows = new(open(), Separator, Preamble.Length))
            {
                while (rows.MoveNext())
                {
                    string[] cells = rows.ToArray();
                    if (Filled(cells) > 0)
                    {
                        lines.Add(cells);
                    }

                    characters += cells.Sum(cell => cell.Length + 1L);
                    Limits.CheckTurnedText(lines.Count, characters);
                }
            }

            if (lines.Select(Filled).Distinct().Count() > 1)
            {
                throw new InvalidDataException("it has one channel in each line, and its lines differ in length. Copy or export it again.");
            }

            StringBuilder text = new(string.Concat(Preamble.Select(line => line + "\n")));
            for (int column = 0; column < lines.Select(Filled).FirstOrDefault(); column++)
            {
                text.AppendJoin('\t', lines.Select(cells => cells[column])).Append('\n');
            }

            return new StringReader(text.ToString());
        };

    /// <summary>Returns the number of cells up to the last one that holds anything.</summary>
    public static int Filled(string[] cells) => Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;

    private static TextLayout? Under(string[] lines, char separator)
    {
        string[][] rows = [.. lines.Select(line => TextRows.Split(line.TrimStart('#', '%'), separator))];
        string[][] late = [.. rows.Where((row, i) => !TextCells.IsComment(lines[i]) && row.Any(TextCells.IsNumber)).TakeLast(20)];

        // The columns that hold numbers in most of the later rows tell a row of samples from a title.
        int[] numeric =
        [
            .. Enumerable
                .Range(0, late.Select(row => row.Length).DefaultIfEmpty().Max())
                .Where(column => 2 * late.Count(row => column < row.Length && TextCells.IsNumber(row[column])) > late.Length),
        ];
        int[] data = [.. Enumerable.Range(0, rows.Length).Where(i => !TextCells.IsComment(lines[i]) && IsSamples(rows[i]))];
        if (data.Length == 0)
        {
            return null;
        }

        int? header = Enumerable
            .Range(0, data[0])
            .Reverse()
            .Where(i => IsHeader(rows[i], lines[i]))
            .Select(i => (int?)i)
            .MaxBy(i => (rows[i!.Value].Count(cell => ChannelLabel.Parse(cell).IsElectrode), rows[i.Value].Distinct().Count()));
        if (header is not { } top)
        {
            // pandas heads unnamed columns with their numbers.
            int numbered = IsNumbering(rows[data[0]]) && data.Length > 1 ? 1 : 0;
            return new TextLayout(
                separator,
                lines[..data[0]],
                null,
                null,
                data[0] + numbered,
                [.. data.Skip(numbered).Select(i => rows[i])]
            );
        }

        // R writes no name above its row numbers.
        string[][] sample = [.. data.Select(i => rows[i])];
        string[] names = [.. rows[top][..Filled(rows[top])].Select(Table.Clean)];
        bool shifted = sample.All(row => Filled(row) == names.Length + 1) && TextColumns.IsCounter(sample.Select(row => row[0]));
        bool units =
            top + 1 < data[0]
            && !TextCells.IsComment(lines[top + 1])
            && !rows[top + 1].Any(TextCells.IsNumber)
            && rows[top + 1].Count(cell => !TextCells.IsValue(cell)) > numeric.Length / 2;
        return new TextLayout(
            separator,
            lines[..top],
            shifted ? ["", .. names] : names,
            units ? rows[top + 1] : null,
            top + (units ? 2 : 1),
            sample
        );

        bool IsSamples(string[] row) =>
            2 * numeric.Count(column => column < row.Length && row[column].Length > 0) > numeric.Length
            && numeric.All(column => column >= row.Length || TextCells.IsValue(row[column]));

        // Words that happen to be as many as the columns are more likely a comment than names, unless they are electrodes.
        bool IsHeader(string[] row, string line) =>
            (row.Length >= numeric[^1] + (separator == ' ' ? 1 : 0) || row.Count(cell => ChannelLabel.Parse(cell).IsElectrode) > 1)
            && 2 * numeric.Count(column => column < row.Length && !TextCells.IsValue(row[column]))
                > numeric.Length - (row.Length > 2 ? 1 : 0)
            && (
                row.Any(cell => ChannelLabel.Parse(cell).IsElectrode)
                || (
                    !line.AsSpan().ContainsAny('=', ':')
                    && (separator != ' ' || row.Length == Filled(late[^1]))
                    && (!TextCells.IsComment(line) || (separator != ' ' && row.Length > 1))
                )
            )
            && !line.Contains("labels:", StringComparison.Ordinal);
    }

    private static bool IsNumbering(string[] row) =>
        row.Where(cell => cell.Length > 0).ToArray() is ["0" or "1", _, ..] cells
        && cells.Index().All(cell => cell.Item == Say($"{cell.Index + (cells[0] == "0" ? 0 : 1)}"));
}
