using System.Globalization;

namespace NeuroML.Recordings;

/// <summary>The samples of a text recording, row by row.</summary>
internal sealed class TextValues : ValueReader
{
    private static readonly NumberFormatInfo DecimalComma = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };

    private readonly TextColumns _columns;
    private readonly NumberConvention _spelling;
    private readonly NumberFormatInfo? _plain;
    private long _frame = -1;

    public TextValues(Func<TextReader> open, TextLayout layout, TextColumns columns, NumberConvention spelling)
    {
        (Rows, _columns, _spelling) = (new TextRows(open(), layout.Separator, layout.FirstLine), columns, spelling);
        _plain =
            spelling.DecimalMark == ',' ? DecimalComma
            : spelling.DecimalMark == '.' || layout.Separator != ';' ? NumberFormatInfo.InvariantInfo
            : null;
    }

    public enum RowKind
    {
        /// <summary>A blank line, a comment, or the header once more.</summary>
        Nothing,

        /// <summary>Only an event, at no sample of its own.</summary>
        Event,

        /// <summary>Samples, of which some or all may be missing.</summary>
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

        return !Rows[first].IsEmpty || _columns.Channels.Any(other => !Rows[other.Column].IsEmpty) ? RowKind.Samples
            : _columns.Markers.Any(column => !Rows[column].IsEmpty) ? RowKind.Event
            : Rows.Count > first && Enumerable.Range(0, Rows.Count).Any(column => !Rows[column].IsEmpty) ? RowKind.Samples
            : RowKind.Nothing;
    }

    /// <summary>NaN for a missing value.</summary>
    public double Number(int column)
    {
        ReadOnlySpan<char> cell = Rows[column];
        try
        {
            return _plain is not null && double.TryParse(cell, NumberStyles.Float, _plain, out double value) ? value
                : TextCells.IsMissing(cell) ? double.NaN
                : cell.Contains(':') ? throw new FormatException($"{Quoted(cell.ToString())} is a time, not a sample.")
                : _spelling.Parse(Table.Clean(cell.ToString()));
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
                _frame +=
                    !Rows.MoveNext() ? throw new EndOfStreamException()
                    : Kind() == RowKind.Samples ? 1
                    : 0;
            }

            values[i] = Number(channels[channel].Column);
        }
    }

    public override void Dispose() => Rows.Dispose();
}
