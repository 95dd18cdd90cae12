namespace NeuroML.Recordings;

/// <summary>The numbers of a BrainVision data file in text, in the order in which they stand.</summary>
internal sealed class BrainVisionText(string path, long skipLines, long skipColumns) : ValueReader
{
    private const string Section = "ASCII Infos";

    private readonly StreamReader _reader = new(InputFile.Open(path));
    private string[] _cells = [];
    private long _line;
    private long _first;

    /// <summary>Counts the values, and says whether the last line is whole.</summary>
    public static (Func<ValueReader> Open, long Values, bool IsWhole) Measure(
        BrainVisionIni header,
        string path,
        int channels,
        bool multiplexed
    )
    {
        long lines = header.Count(Section, "SkipLines") ?? 0;
        long columns = header.Count(Section, "SkipColumns") ?? 0;
        using BrainVisionText text = new(path, lines, columns);
        int? width = multiplexed ? channels : null;
        long rows = 0;
        for (; text.NextLine(); rows++)
        {
            if (text._cells.Length != (width ??= text._cells.Length))
            {
                long line = text._line;
                int found = text._cells.Length;
                long before = text._first;
                return multiplexed && found < width && !text.NextLine()
                    ? (Open, before, false)
                    : throw new InvalidDataException(
                        Say($"line {line} of its data file has {Counted(found, "value")}, where {width} belong. Copy or export it again.")
                    );
            }
        }

        return multiplexed || rows == channels || rows == 0
            ? (Open, text._first, true)
            : throw new InvalidDataException(
                $"its data file has {Counted(rows, "line")} of values for {Counted(channels, "channel")}. Copy or export it again."
            );

        ValueReader Open() => new BrainVisionText(path, lines, columns);
    }

    public override void Read(long index, Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            while (index + i >= _first + _cells.Length)
            {
                _ = NextLine() ? 0 : throw new EndOfStreamException();
            }

            string cell = _cells[index + i - _first];
            values[i] = BrainVisionIni.Parse(cell)
                ?? (
                    TableRow.IsMissing(cell)
                        ? double.NaN
                        : throw new InvalidDataException(
                            Say($"line {_line} of its data file has {Quoted(cell)}, which is not a number. Export it again.")
                        )
                );
        }
    }

    public override void Dispose() => _reader.Dispose();

    private bool NextLine()
    {
        (_first, _cells) = (_first + _cells.Length, []);
        while (_cells.Length == 0 && _reader.ReadLine() is { } line)
        {
            string[] cells = ++_line <= skipLines ? [] : line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
            _cells = cells[(int)Math.Min(skipColumns, cells.Length)..];
        }

        return _cells.Length > 0;
    }
}
