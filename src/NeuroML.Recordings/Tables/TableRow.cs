namespace NeuroML.Recordings;

/// <summary>One row of a <see cref="Table"/>, whose cells are found by the names of their columns.</summary>
internal sealed class TableRow(Table table, int line, string[] cells)
{
    public IReadOnlyList<string> Cells => cells;

    public int Line => line;

    /// <summary>The file and the line, with which a message about the row begins.</summary>
    public string Place => Say($"{table.Path}, line {line}");

    /// <summary>Gets a cell's text, or null if the column is absent or the cell is blank or says that it has no value.</summary>
    public string? this[string? column] => column is null ? null : this[table.IndexOf(column)];

    public string? this[int? index] => index < cells.Length && !IsMissing(cells[index.Value]) ? cells[index.Value] : null;

    public double? Number(string? column) => column is null ? null : Number(table.IndexOf(column), column);

    public double? Number(int? index, string column)
    {
        try
        {
            return this[index] is { } text ? table.Numbers.Parse(text) : null;
        }
        catch (FormatException error)
        {
            throw new InvalidInputException($"{Place}, column `{column}`: {error.Message}", error);
        }
    }

    /// <summary>Returns the cells of these columns, without the blank ones.</summary>
    public Dictionary<string, string> Values(IEnumerable<string> columns) =>
        columns.Where(column => this[column] is not null).ToDictionary(column => column, column => this[column]!);

    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        cell is "" or "n/a" or "N/A" or "NA" or "#N/A" or "NaN" or "nan" or "NULL" or "null" or "<NA>";
}
