namespace NeuroML.Recordings;

/// <summary>Reads the numbers of a BrainVision or Curry data file in text, in the order in which they stand.</summary>
internal sealed class TextNumbers(string path, TextNumbers.Layout layout) : ValueReader
{
    private readonly StreamReader _reader = new(InputFile.Open(path));
    private string[] _cells = [];
    private long _line;
    private long _valuesBeforeLine;

    /// <summary>Counts the values, and refuses lines of uneven length. Only a last line of multiplexed values may be cut off.</summary>
    public static StoredValues Measure(string path, Layout layout)
    {
        using TextNumbers text = new(path, layout);
        int? width = layout.IsMultiplexed ? layout.Channels : null;
        long rows = 0;
        for (; text.NextLine(); rows++)
        {
            int found = text._cells.Length;
            width ??= found;
            if (found == width)
            {
                continue;
            }

            long line = text._line;
            long wholeValues = text._valuesBeforeLine;
            bool isLastLine = !text.NextLine();
            if (layout.IsMultiplexed && found < width && isLastLine)
            {
                return new StoredValues(Open, wholeValues, IsWhole: false);
            }

            throw new InvalidDataException(
                Say($"line {line} of its data file has {Counted(found, "value")}, where {width} belong. Copy or export it again.")
            );
        }

        if (!layout.IsMultiplexed && rows != layout.Channels && rows != 0)
        {
            throw new InvalidDataException(
                $"its data file has {Counted(rows, "line")} of values for {Counted(layout.Channels, "channel")}. Copy or export it again."
            );
        }

        return new StoredValues(Open, text._valuesBeforeLine, IsWhole: true);

        ValueReader Open() => new TextNumbers(path, layout);
    }

    public override void Read(long index, Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            while (index + i >= _valuesBeforeLine + _cells.Length)
            {
                if (!NextLine())
                {
                    throw new EndOfStreamException();
                }
            }

            values[i] = Parse(_cells[index + i - _valuesBeforeLine]);
        }
    }

    public override void Dispose() => _reader.Dispose();

    private double Parse(string cell)
    {
        double? value = HeaderValues.Number(cell);
        if (value is null && !TableRow.IsMissing(cell))
        {
            throw new InvalidDataException(
                Say($"line {_line} of its data file has {Quoted(cell)}, which is not a number. Export it again.")
            );
        }

        return value ?? double.NaN;
    }

    private bool NextLine()
    {
        _valuesBeforeLine += _cells.Length;
        _cells = [];
        while (_cells.Length == 0 && _reader.ReadLine() is { } line)
        {
            _line++;
            string[] cells = _line <= layout.SkippedLines ? [] : line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
            _cells = cells[(int)Math.Min(layout.SkippedColumns, cells.Length)..];
        }

        return _cells.Length > 0;
    }

    /// <summary>What a header says of its text. A line holds one instant if the values are multiplexed, and else one channel.</summary>
    public sealed record Layout(long SkippedLines, long SkippedColumns, int Channels, bool IsMultiplexed);
}
