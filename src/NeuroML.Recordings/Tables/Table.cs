using System.Text;

namespace NeuroML.Recordings;

/// <summary>A table as people save it: CSV, TSV or a workbook, perhaps with a title, empty rows, and stray case and spaces.</summary>
internal sealed class Table
{
    /// <summary>How far down the header may stand.</summary>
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
        Rows =
        [
            .. raw
                .Rows.Skip(header + 1)
                .Select(row => (row.Line, Cells: Array.ConvertAll(row.Cells, cell => CsvWriter.Unguard(Clean(cell)))))
                .Where(row => row.Cells.Any(cell => cell.Length > 0) && !IsComment(row.Cells) && !row.Cells.SequenceEqual(names))
                .Select(row =>
                    row.Cells.Skip(names.Length).All(cell => cell.Length == 0)
                        ? new TableRow(this, row.Line, row.Cells)
                        : throw new InvalidDataException(
                            Say(
                                $"line {row.Line} has more cells than the header's {names.Length}. "
                                    + $"Put quotes around a value that contains the separator."
                            )
                        )
                ),
        ];
        _numbers = new(() => new NumberConvention(Rows.SelectMany(row => row.Cells), raw.Separator));

        bool IsComment(string[] cells) =>
            names.Length > 1 && cells[0] is (['#', ..] or "```") && cells.Skip(1).All(cell => cell.Length == 0);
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
    public static Table Read(string path, IReadOnlyList<string> keyColumns, string? encoding = null) => InputFile.Read(path, () =>
        {
            HashSet<string> keys = [.. keyColumns.Select(Key)];
            byte[] bytes = InputFile.ReadAll(path, Limits.TextBytes, "a table");
            RawTable[] readings = [.. Workbook.IsWorkbook(bytes) ? Workbook.Sheets(bytes) : DelimitedText.Readings(bytes, encoding)];

            // A title may happen to hold a key word too, but the header has more of them, or else more cells.
            (RawTable Raw, int Row, int Keys, int Cells)[] headers =
            [
                .. readings.SelectMany(raw =>
                    raw.Rows.Take(MaxTitleRows)
                        .Select(
                            (row, index) =>
                                (
                                    raw,
                                    index,
                                    row.Cells.Count(cell => keys.Contains(Key(cell))),
                                    row.Cells.Count(cell => Clean(cell).Length > 0)
                                )
                        )
                ),
            ];
            if (headers.Where(header => header.Keys > 0).ToArray() is [_, ..] found)
            {
                (RawTable raw, int row, _, _) = found.MaxBy(header => (header.Keys, raw: header.Raw.Separator is null ? 0 : header.Cells));
                return new Table(path, raw.Whole(), row);
            }

            if (!headers.Any(header => header.Cells > 0))
            {
                throw new InvalidDataException("the table is empty.");
            }

            (RawTable widest, int top, _, _) = headers.MaxBy(header => header.Cells);
            throw new InvalidDataException(
                $"no header row has a column named `{keyColumns[0]}`. The columns seem to be: "
                    + $"{Listed(widest.Rows[top].Cells.Select(Quoted))}."
            );
        });

    /// <summary>What two spellings of a column's name share: <c>Sample Rate</c> is <c>sample_rate</c>.</summary>
    public static string Key(string name) => string.Concat(Clean(name).Where(c => c is not (' ' or '_' or '-'))).ToUpperInvariant();

    /// <summary>Trims, drops invisible characters, makes every run of white space one space, and composes accents.</summary>
    public static string Clean(string cell)
    {
        if (!cell.AsSpan().ContainsAnyExceptInRange('!', '~'))
        {
            return cell;
        }

        string visible = string.Concat(
            cell.EnumerateRunes().Where(rune => rune.Value is not (0xFEFF or 0x200B or 0x200E or 0x200F or 0xFFFE or 0))
        );
        return string.Join(' ', visible.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)).Normalize(NormalizationForm.FormC);
    }

    public int? IndexOf(string column) => _indices.TryGetValue(Key(column), out int index) ? index : null;

    /// <summary>The first of these names that the table has, as the table spells it.</summary>
    public string? Find(params IEnumerable<string> names) =>
        names.Select(name => Columns.FirstOrDefault(column => Key(column) == Key(name))).FirstOrDefault(column => column is not null);
}
