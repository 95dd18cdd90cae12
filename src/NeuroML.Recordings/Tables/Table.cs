using System.Text;

namespace NeuroML.Recordings;

/// <summary>A table as people save it: CSV, TSV or a workbook, perhaps with a title, empty rows, and stray case and spaces.</summary>
internal sealed class Table
{
    /// <summary>The number of rows within which the header must stand.</summary>
    public const int MaxTitleRows = 50;

    private readonly Dictionary<string, int> _indices = [];
    private readonly Lazy<NumberConvention> _numbers;

    private Table(string path, RawTable raw, int header)
    {
        Path = path;
        Warnings = raw.Warnings;
        Title = [.. raw.Rows.Take(header).Select(row => Clean(string.Join(' ', row.Cells)))];
        string[] names = [.. raw.Rows[header].Cells.Select(Clean)];
        foreach ((int index, string name) in names.Index().Where(column => column.Item.Length > 0))
        {
            if (!_indices.TryAdd(Key(name), index))
            {
                throw new InvalidDataException(
                    Say($"line {raw.Rows[header].Line} has two columns named {Quoted(name)}. Rename or remove one.")
                );
            }
        }

        Columns = [.. names.Where(name => name.Length > 0)];
        Rows = ReadRows(raw.Rows.Skip(header + 1), names);
        _numbers = new(() => new NumberConvention(Rows.SelectMany(row => row.Cells), raw.Separator));
    }

    public string Path { get; }

    /// <summary>The lines above the header.</summary>
    public IReadOnlyList<string> Title { get; }

    /// <summary>The header's names, trimmed.</summary>
    public IReadOnlyList<string> Columns { get; }

    public IReadOnlyList<TableRow> Rows { get; }

    public IReadOnlyList<string> Warnings { get; }

    public NumberConvention Numbers => _numbers.Value;

    /// <summary>Reads a table whose header is the first row that names one of <paramref name="keyColumns"/>.</summary>
    public static Table Read(string path, IReadOnlyList<string> keyColumns, string? encoding = null) =>
        InputFile.Read(path, () => Parse(path, keyColumns, encoding));

    /// <summary>Makes a table of cells in memory, whose first row is the header.</summary>
    public static Table Of(string name, IEnumerable<string[]> rows) =>
        MemorySource.Read(
            name,
            () => new Table(name, new RawTable([.. rows.Select((cells, index) => (index + 1, cells))], ',', []), header: 0)
        );

    /// <summary>Returns what all spellings of a column's name share: <c>Sample Rate</c> is <c>sample_rate</c>.</summary>
    public static string Key(string name) => string.Concat(Clean(name).Where(c => c is not (' ' or '_' or '-'))).ToUpperInvariant();

    /// <summary>Trims, drops invisible characters, makes every run of white space one space, and composes accents.</summary>
    public static string Clean(string cell)
    {
        if (!cell.AsSpan().ContainsAnyExceptInRange('!', '~'))
        {
            return cell;
        }

        string visible = string.Concat(cell.EnumerateRunes().Where(rune => !IsInvisible(rune)));
        return string.Join(' ', visible.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)).Normalize(NormalizationForm.FormC);
    }

    public int? IndexOf(string column) => _indices.TryGetValue(Key(column), out int index) ? index : null;

    /// <summary>Returns the first of these names that the table has, as the table writes it.</summary>
    public string? Find(params IEnumerable<string> names) =>
        names.Select(name => Columns.FirstOrDefault(column => Key(column) == Key(name))).FirstOrDefault(column => column is not null);

    // These are the byte-order mark in either order, the zero-width space, the two direction marks, and zero.
    private static bool IsInvisible(Rune rune) => rune.Value is 0xFEFF or 0xFFFE or 0x200B or 0x200E or 0x200F or 0;

    private static Table Parse(string path, IReadOnlyList<string> keyColumns, string? encoding)
    {
        HashSet<string> keys = [.. keyColumns.Select(Key)];
        byte[] bytes = InputFile.ReadAll(path, Limits.TextBytes, "a table");
        IEnumerable<RawTable> readings = Workbook.IsWorkbook(bytes) ? Workbook.Sheets(bytes) : DelimitedText.Readings(bytes, encoding);
        HeaderCandidate[] candidates = [.. readings.SelectMany(raw => CandidatesIn(raw, keys))];

        // A title may happen to hold a key word too, but the header has more of them or, under the right separator, more cells.
        HeaderCandidate? header = candidates
            .Where(candidate => candidate.KeyCells > 0)
            .MaxBy(candidate => (candidate.KeyCells, candidate.Raw.Separator is null ? 0 : candidate.FilledCells));
        if (header is not null)
        {
            return new Table(path, header.Raw.Whole(), header.Row);
        }

        HeaderCandidate? widest = candidates.MaxBy(candidate => candidate.FilledCells);
        if (widest is null || widest.FilledCells == 0)
        {
            throw new InvalidDataException("the table is empty.");
        }

        throw new InvalidDataException(
            $"no header row has a column named `{keyColumns[0]}`. The columns seem to be: "
                + $"{Listed(widest.Raw.Rows[widest.Row].Cells.Select(Quoted))}."
        );
    }

    private static IEnumerable<HeaderCandidate> CandidatesIn(RawTable raw, HashSet<string> keys)
    {
        for (int row = 0; row < Math.Min(raw.Rows.Count, MaxTitleRows); row++)
        {
            string[] cells = raw.Rows[row].Cells;
            int keyCells = cells.Count(cell => keys.Contains(Key(cell)));
            int filledCells = cells.Count(cell => Clean(cell).Length > 0);
            yield return new HeaderCandidate(raw, row, keyCells, filledCells);
        }
    }

    /// <summary>Cleans the rows below the header, and passes over blank rows, comments and repeats of the header.</summary>
    private List<TableRow> ReadRows(IEnumerable<(int Line, string[] Cells)> rawRows, string[] names)
    {
        List<TableRow> rows = [];
        foreach ((int line, string[] rawCells) in rawRows)
        {
            string[] cells = Array.ConvertAll(rawCells, cell => CsvWriter.Unguard(Clean(cell)));
            if (AreBlank(cells) || IsComment(cells) || cells.SequenceEqual(names))
            {
                continue;
            }

            if (!AreBlank(cells.Skip(names.Length)))
            {
                throw new InvalidDataException(
                    Say($"line {line} has more cells than the header's {names.Length}. ")
                        + "Put quotes around a value that contains the separator."
                );
            }

            rows.Add(new TableRow(this, line, cells));
        }

        return rows;

        static bool AreBlank(IEnumerable<string> cells) => cells.All(cell => cell.Length == 0);

        bool IsComment(string[] cells) => names.Length > 1 && (cells[0].StartsWith('#') || cells[0] == "```") && AreBlank(cells.Skip(1));
    }

    /// <summary>A row that might be the header, with the numbers of its cells that name a key column and that are not blank.</summary>
    private sealed record HeaderCandidate(RawTable Raw, int Row, int KeyCells, int FilledCells);
}
