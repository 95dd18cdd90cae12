using System.Globalization;

namespace NeuroML.Recordings;

/// <summary>Reads the samples of a text recording, row by row.</summary>
internal sealed class TextValues : ValueReader
{
    private static readonly NumberFormatInfo DecimalComma = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };

    private readonly TextColumns _columns;
    private readonly NumberConvention _spelling;
    private readonly NumberFormatInfo? _plain;
    private long _frame = -1;

    public TextValues(Func<TextReader> open, TextLayout layout, TextColumns columns, NumberConvention spelling)
    {
        Rows = new TextRows(open(), layout.Separator, layout.FirstLine);
        _columns = columns;
        _spelling = spelling;
        if (spelling.DecimalMark == ',')
        {
            _plain = DecimalComma;
        }
        else if (spelling.DecimalMark == '.' || layout.Separator != ';')
        {
            _plain = NumberFormatInfo.InvariantInfo;
        }
    }

    public enum RowKind
    {
        /// <summary>The row is blank, a comment, or the header once more.</summary>
        Nothing,

        /// <summary>The row holds only an event, at no sample of its own.</summary>
        Event,

        /// <summary>The row holds samples, of which some or all may be missing.</summary>
        Samples,
    }

    public TextRows Rows { get; }

    public RowKind Kind()
    {
        (int first, SourceChannel channel) = _columns.Channels[0];
        if (TextCells.IsComment(Rows[0]) || (channel.Label is not null && Rows[first].SequenceEqual(channel.Label)))
        {
            return RowKind.Nothing;
        }

        if (!Rows[first].IsEmpty || _columns.Channels.Any(other => !Rows[other.Column].IsEmpty))
        {
            return RowKind.Samples;
        }

        if (_columns.Markers.Any(column => !Rows[column].IsEmpty))
        {
            return RowKind.Event;
        }

        // A row with a time and no values is an instant whose samples are all missing.
        bool hasOtherCells = Rows.Count > first && Enumerable.Range(0, Rows.Count).Any(column => !Rows[column].IsEmpty);
        return hasOtherCells ? RowKind.Samples : RowKind.Nothing;
    }

    /// <summary>Returns a cell's number, or NaN if it is missing.</summary>
    public double Number(int column)
    {
        ReadOnlySpan<char> cell = Rows[column];
        if (_plain is not null && double.TryParse(cell, NumberStyles.Float, _plain, out double value))
        {
            return value;
        }

        if (TextCells.IsMissing(cell))
        {
            return double.NaN;
        }

        try
        {
            if (cell.Contains(':'))
            {
                throw new FormatException($"{Quoted(cell.ToString())} is a time, not a sample.");
            }

            return _spelling.Parse(Table.Clean(cell.ToString()));
        }
        catch (FormatException error)
        {
            throw new InvalidDataException(Say($"line {Rows.Line}, column {column + 1}: {error.Message}"), error);
        }
    }

    public override void Read(long index, Span<double> values)
    {
        (int Column, SourceChannel Channel)[] channels = _columns.Channels;
        for (int i = 0; i < values.Length; i++)
        {
            (long frame, long channel) = Math.DivRem(index + i, channels.Length);
            while (_frame < frame)
            {
                if (!Rows.MoveNext())
                {
                    throw new EndOfStreamException();
                }

                _frame += Kind() == RowKind.Samples ? 1 : 0;
            }

            values[i] = Number(channels[channel].Column);
        }
    }

    public override void Dispose() => Rows.Dispose();
}
