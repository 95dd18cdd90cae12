using nietras.SeparatedValues;

namespace NeuroML.Recordings;

/// <summary>Splits CSV and its relatives into cells.</summary>
internal static class DelimitedText
{
    private static readonly char[] Separators = [',', '\t', ';', '|'];

    /// <summary>The text under each separator that it might use.</summary>
    public static IEnumerable<RawTable> Readings(byte[] bytes, string? encoding)
    {
        (string text, string? guess) = TextDecoding.Decode(bytes, encoding);
        string[] warnings = guess is null
            ? []
            :
            [
                $"it is not valid Unicode, and was read as {guess}, which gives {Quoted(FirstForeignWord(text))}. "
                    + "If that is wrong, save it as UTF-8 or give --encoding.",
            ];
        string start = text[..Math.Min(text.Length, 1 << 20)];
        return Separators.Select(separator => new RawTable(
            [.. Split(start, separator, strict: false).Take(Table.MaxTitleRows)],
            separator,
            warnings,
            () => [.. Split(text, separator, strict: true)]
        ));
    }

    public static InvalidDataException LineTooLong(NotSupportedException error) =>
        new("a line is longer than 16 million characters. Look for a quotation mark that is not closed.", error);

    private static string FirstForeignWord(string text) =>
        text.Split([.. Separators, '\r', '\n']).FirstOrDefault(word => !System.Text.Ascii.IsValid(word)) ?? "";

    private static IEnumerable<(int, string[])> Split(string text, char separator, bool strict)
    {
        // Sep takes any quote as the start of a quoted run, so a lone inch mark would swallow the lines after it.
        bool quoted = text.Split('\r', '\n').Any(line => line.Split(separator).Any(cell => cell.TrimStart().StartsWith('"')));
        using SepReader reader = Sep.New(separator)
            .Reader(options =>
                options with
                {
                    HasHeader = false,
                    DisableColCountCheck = true,
                    DisableQuotesParsing = !quoted,
                    Unescape = quoted,
                    Trim = SepTrim.All,
                }
            )
            .FromText(text);
        while (Next(reader, strict) is { } row)
        {
            yield return row;
        }
    }

    private static (int, string[])? Next(SepReader reader, bool strict)
    {
        try
        {
            if (!reader.MoveNext())
            {
                return null;
            }

            SepReader.Row row = reader.Current;
            if (strict && row.LineNumberToExcl - row.LineNumberFrom > 1 && !IsWellQuoted(row.Span, reader.Spec.Sep.Separator))
            {
                throw new InvalidDataException(
                    Say($"line {row.LineNumberFrom} has a quotation mark that is not closed. Close it, or double it.")
                );
            }

            string[] cells = new string[row.ColCount];
            for (int i = 0; i < cells.Length; i++)
            {
                cells[i] = row[i].ToString();
            }

            return (row.LineNumberFrom, cells);
        }
        catch (NotSupportedException error)
        {
            throw LineTooLong(error);
        }
    }

    // A row may span lines only inside quotes that open at the start of a cell and close at its end.
    private static bool IsWellQuoted(ReadOnlySpan<char> row, char separator)
    {
        bool inside = false;
        for (int i = 0; i < row.Length; i++)
        {
            if (row[i] == '"')
            {
                ReadOnlySpan<char> beside = inside ? row[(i + 1)..].TrimStart(' ') : row[..i].TrimEnd(' ');
                char neighbour =
                    beside.IsEmpty ? separator
                    : inside ? beside[0]
                    : beside[^1];
                if (neighbour != separator && neighbour != '"')
                {
                    return false;
                }

                inside = !inside;
            }
        }

        return !inside;
    }
}
