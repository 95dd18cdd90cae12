using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace NeuroML.Recordings;

/// <summary>The samples that an OpenBCI Cyton writes to its SD card: in each line a counter and 8 or 16 channels, in hexadecimal.</summary>
/// <remarks>
/// A line that begins with <c>%</c> names the number in the next. The board reserves the whole file beforehand, so whatever follows its
/// footer, or the first byte that is not text, was on the card before.
/// </remarks>
internal sealed partial class OpenBciCard(Func<TextReader> open, int channels) : ValueReader
{
    // The converter's 4.5 V, at the board's default gain of 24, span the positive half of 24 bits.
    private const double MicrovoltsPerCount = 4.5e6 / 24 / ((1 << 23) - 1);
    private const int LongestLine = 256;
    private const int CounterLength = 3;
    private const int CellLength = 7;

    private readonly TextReader _reader = open();
    private readonly StringBuilder _buffer = new();
    private readonly List<Resumption> _resumptions = [];
    private string _row = "";
    private long _frames;
    private long _line;
    private long? _firstMilliseconds;
    private double? _statedHz;
    private bool _hasEnded;

    /// <summary>Returns null unless the text begins like such a file.</summary>
    public static SignalSource? TryOpen(Func<TextReader> open)
    {
        if (CountChannels(open) is not { } channels)
        {
            return null;
        }

        using OpenBciCard card = new(open, channels);
        while (card.NextRow())
        {
            Compute.Current.Cancellation.ThrowIfCancellationRequested();
        }

        return new SignalSource
        {
            Format = "OpenBCI SD card",
            Channels = [.. DeviceLayout.Numbered(channels).Select(name => new SourceChannel(name, "uV", Type: ChannelType.Eeg))],
            Frames = card._frames,
            FramesPerSecond = card._statedHz,
            Read = new StoredMatrix(() => new OpenBciCard(open, channels), channels, card._frames, true).Read,
            Resumptions = card._resumptions,
        };
    }

    /// <summary>Returns the number of channels, or null if the text is of another kind.</summary>
    public static int? CountChannels(Func<TextReader> open)
    {
        const int LinesJudged = 12;
        string[] rows = [.. TextLayout.FirstLines(open).Take(LinesJudged).Where(line => line.Length > CounterLength + CellLength)];
        Match[] matches = [.. rows.Where(line => line[0] != '%').Select(line => Row().Match(line.Trim()))];

        // Decimal numbers could have these widths too, but no letters.
        if (matches.Length == 0 || !matches[0].Success || !matches.Any(match => match.Value.Any(char.IsAsciiLetter)))
        {
            return null;
        }

        return matches[0].Groups["channel"].Captures.Count;
    }

    public override void Read(long index, Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            (long frame, long channel) = Math.DivRem(index + i, channels);
            while (_frames <= frame)
            {
                if (!NextRow())
                {
                    throw new EndOfStreamException();
                }
            }

            ReadOnlySpan<char> cell = _row.AsSpan(CounterLength + ((int)channel * CellLength), CellLength - 1);
            int count = int.Parse(cell, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);

            // The shifts extend the sign of 24 bits.
            values[i] = ((count << 8) >> 8) * MicrovoltsPerCount;
        }
    }

    public override void Dispose() => _reader.Dispose();

    [GeneratedRegex(
        "^[0-9A-F]{2}((?<channel>,[0-9A-F]{6}){8}){1,2}(,[0-9A-F]{4}){0,3},?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Row();

    private bool NextRow()
    {
        long? brokenLine = null;
        while (NextLine() is { } line)
        {
            if (line.StartsWith('%'))
            {
                ReadNote(line);
            }
            else if (brokenLine is not null && line.Length > 0)
            {
                // Only the last row may be broken, since the file or the power can end anywhere.
                throw new InvalidDataException(
                    Say($"line {brokenLine} is not a counter and {channels} channels in hexadecimal. Remove it, or copy the file again.")
                );
            }
            else if (IsRow(line))
            {
                _row = line;
                _frames++;
                return true;
            }
            else if (line.Length > 0)
            {
                brokenLine = _line;
            }
        }

        return false;
    }

    private bool IsRow(string line)
    {
        int length = CounterLength + (channels * CellLength) - 1;
        return line.Length >= length && line.Length < length + (8 * CellLength) && Row().IsMatch(line);
    }

    private void ReadNote(string note)
    {
        bool isStart = note.StartsWith("%START", StringComparison.Ordinal);
        bool isRate = note.StartsWith("%SamplingFreq", StringComparison.Ordinal);
        if (!isStart && !isRate && !note.StartsWith("%STOP", StringComparison.Ordinal))
        {
            _hasEnded |= note.StartsWith("%Total time", StringComparison.Ordinal);
            return;
        }

        bool isNumber = long.TryParse(NextLine(), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out long number);
        if (isRate)
        {
            _statedHz = isNumber && number > 0 ? Limits.CheckRate(number) : null;
            _hasEnded = true;
        }
        else if (isStart && _frames == 0)
        {
            _firstMilliseconds = isNumber ? number : null;
        }
        else if (isStart)
        {
            _resumptions.Add(new Resumption(_frames, isNumber ? (number - _firstMilliseconds) / 1000.0 : null));
        }
    }

    // TextReader.ReadLine would take the unused rest of the file, which can be gigabytes, for one line.
    private string? NextLine()
    {
        if (_hasEnded)
        {
            return null;
        }

        _buffer.Clear();
        _line++;
        int next;
        for (next = _reader.Read(); next is not ('\n' or '\r'); next = _reader.Read())
        {
            if (next is not ('\t' or (>= ' ' and <= '~')) || _buffer.Length > LongestLine)
            {
                _hasEnded = true;
                break;
            }

            _buffer.Append((char)next);
        }

        if (next == '\r' && _reader.Peek() == '\n')
        {
            _reader.Read();
        }

        return _buffer.ToString().Trim();
    }
}
