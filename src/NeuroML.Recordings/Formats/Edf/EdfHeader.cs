using System.Globalization;
using System.Text.RegularExpressions;

namespace NeuroML.Recordings;

/// <summary>The header of an EDF, EDF+, BDF or BDF+ file. The patient field is never read.</summary>
internal sealed partial class EdfHeader
{
    /// <summary>The equipment code of the files that NeuroML writes.</summary>
    public const string OwnMark = "NeuroML";

    /// <summary>The equipment code by which a file declares itself simulated.</summary>
    public const string SimulatedMark = "NeuroML_simulated";

    private const int BlockBytes = 256;

    public EdfHeader(Stream stream)
    {
        byte[] top = ReadBlock(stream, BlockBytes);
        BytesPerSample = top[0] == 0xFF ? 3 : 2;
        if (Number(top, 252, 4) is not { } count || count != Math.Floor(count) || count < 1)
        {
            throw new InvalidDataException(
                "this is not an EDF or BDF file, or its header is damaged: it does not say how many signals it has."
            );
        }

        Limits.CheckChannels((long)count);
        Reserved = Text(top, 192, 44);
        IsSimulated = Text(top, 88, 80).Contains(SimulatedMark, StringComparison.Ordinal);
        IsOwnOutput = Text(top, 88, 80).Contains(OwnMark, StringComparison.Ordinal);
        StartTime = ParseStart(Text(top, 168, 8), Text(top, 176, 8));
        StatedRecords = Number(top, 236, 8) is { } records and > 0 ? (long)records : null;
        if (Number(top, 244, 8) is not (>= 0 and double seconds))
        {
            throw new InvalidDataException(
                $"its header is damaged: the duration of a record is {Quoted(Text(top, 244, 8))}. Export it again."
            );
        }

        RecordSeconds = seconds;
        Signals = ReadSignals(ReadBlock(stream, (int)count * BlockBytes), (int)count);
        RecordBytes = Signals[^1].Offset + ((long)Signals[^1].SamplesPerRecord * BytesPerSample);
    }

    public int BytesPerSample { get; }

    public string Reserved { get; }

    public bool IsSimulated { get; }

    public bool IsOwnOutput { get; }

    public DateTime? StartTime { get; }

    /// <summary>The number of records, or null where a recorder that was stopped short left -1.</summary>
    public long? StatedRecords { get; }

    public double RecordSeconds { get; }

    public IReadOnlyList<EdfSignal> Signals { get; }

    public long RecordBytes { get; }

    /// <summary>The offset of the first record. It follows from the number of signals, since the field for it can be wrong.</summary>
    public long DataOffset => BlockBytes * (Signals.Count + 1L);

    /// <summary>Whether some bytes begin with a version, and with a header's size that fits its number of signals.</summary>
    public static bool HasSignature(BinaryFields head)
    {
        bool hasVersion = head.Bytes.StartsWith("0       "u8) || head.Bytes is [0xFF, (byte)'B', (byte)'I', (byte)'O', ..];
        return hasVersion
            && head.Length >= BlockBytes
            && HeaderValues.Integer(head.Text(252, 4)) is > 0 and long signals
            && HeaderValues.Integer(head.Text(184, 8)) == BlockBytes * (signals + 1);
    }

    private static byte[] ReadBlock(Stream stream, int size)
    {
        byte[] block = new byte[size];
        if (stream.ReadAtLeast(block, size, throwOnEndOfStream: false) < size)
        {
            throw new InvalidDataException(
                $"the file is cut off inside its header, after {Counted(stream.Length, "byte")}. Copy or export it again."
            );
        }

        return block;
    }

    private static string Text(byte[] block, int start, int length) =>
        TextDecoding.Lenient(block.AsSpan(start, length)).Replace('\0', ' ').Trim();

    private static double? Number(byte[] block, int start, int length) => HeaderValues.Number(Text(block, start, length));

    // Two-digit years run from 1985 to 2084.
    private static DateTime? ParseStart(string date, string time)
    {
        int[] parts = [.. Digits().Matches($"{date} {time}").Select(match => int.Parse(match.Value, CultureInfo.InvariantCulture))];
        if (parts is not [var day, var month, var year, var hour, var minute, var second])
        {
            return null;
        }

        return HeaderValues.Time(year + (year < 85 ? 2000 : 1900), month, day, hour, minute, second);
    }

    [GeneratedRegex("[0-9]{1,2}")]
    private static partial Regex Digits();

    private EdfSignal[] ReadSignals(byte[] block, int count)
    {
        EdfSignal[] signals = new EdfSignal[count];
        long offset = 0;
        for (int i = 0; i < count; i++)
        {
            // Each field is stored for all signals before the next field begins.
            double? Field(int start) => Number(block, (start * count) + (8 * i), 8);
            string label = Text(block, 16 * i, 16);
            if (Field(216) is not { } samples || samples is < 0 or > 99_999_999 || samples != Math.Floor(samples))
            {
                throw new InvalidDataException(
                    Say($"its header is damaged: signal {i + 1} has no valid number of samples. Export it again.")
                );
            }

            double gain = (Field(112) - Field(104)) / (Field(128) - Field(120)) ?? double.NaN;
            signals[i] = new EdfSignal(
                label,
                Text(block, (96 * count) + (8 * i), 8),
                (int)samples,
                offset,
                gain,
                Field(104) - (gain * Field(120)) ?? 0
            );
            offset += (long)samples * BytesPerSample;
        }

        return signals;
    }
}
