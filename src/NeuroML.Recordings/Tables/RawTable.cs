namespace NeuroML.Recordings;

/// <summary>One way to read a file as rows of cells: one sheet of a workbook, or a text under one separator.</summary>
/// <param name="Rows">All rows or, while the separator is still being chosen, the first few.</param>
/// <param name="Separator">The character between cells. It is null for a workbook.</param>
/// <param name="Warnings">Notes on what had to be guessed.</param>
/// <param name="ReadAll">A function that reads all rows, where <paramref name="Rows"/> has only the first.</param>
internal sealed record RawTable(
    IReadOnlyList<(int Line, string[] Cells)> Rows,
    char? Separator,
    IReadOnlyList<string> Warnings,
    Func<RawTable>? ReadAll = null
)
{
    public RawTable Whole() => ReadAll?.Invoke() ?? this;
}
