namespace NeuroML.Recordings;

/// <summary>Splits CSV and its relatives into cells.</summary>
internal static class DelimitedText
{
    private const int MostWarnings = 3;

    // The separator is chosen from this much of the text, and only then is all of it split.
    private const int SampledCharacters = 1 << 20;

    private static readonly char[] Separators = [',', '\t', ';', '|'];

    /// <summary>Returns one reading of the text for each separator that it might use.</summary>
    public static IEnumerable<RawTable> Readings(byte[] bytes, string? encoding)
    {
        (string text, string? guess) = TextDecoding.Decode(bytes, encoding);
        List<string> warnings = [];
        if (guess is not null)
        {
            warnings.Add(
                $"it is not valid Unicode, and was read as {guess}, which gives {Quoted(FirstForeignWord(text))}. "
                    + $"If that is wrong, save it as UTF-8 or give {Parameter("CohortOptions.Encoding")}."
            );
        }

        string start = text[..Math.Min(text.Length, SampledCharacters)];
        return Separators.Select(separator => new RawTable(
            [.. new CellSplitter(start, separator).Rows().Take(Table.MaxTitleRows)],
            separator,
            warnings,
            () => ReadAll(separator)
        ));

        RawTable ReadAll(char separator)
        {
            CellSplitter splitter = new(text, separator);
            (int Line, string[] Cells)[] rows = [.. splitter.Rows()];
            if (splitter.UnclosedLine is { } line)
            {
                throw new InvalidDataException(Say($"line {line} has a quotation mark that is not closed. Close it, or double it."));
            }

            return new RawTable(rows, separator, [.. warnings, .. splitter.Warnings.Take(MostWarnings)]);
        }
    }

    public static InvalidDataException LineTooLong(NotSupportedException? error = null) =>
        new("a line is longer than 16 million characters. Look for a quotation mark that is not closed.", error);

    private static string FirstForeignWord(string text) =>
        text.Split([.. Separators, '\r', '\n']).FirstOrDefault(word => !System.Text.Ascii.IsValid(word)) ?? "";
}
