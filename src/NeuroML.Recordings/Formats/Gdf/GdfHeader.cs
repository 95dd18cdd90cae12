namespace NeuroML.Recordings;

/// <summary>The fixed header, the signals' headers and the optional third header of a GDF file. The patient field is never read.</summary>
internal sealed class GdfHeader
{
    private const int BlockBytes = 256;
    private const double FirstVersion2 = 1.9;
    private const double FirstWithDecimalDuration = 2.21;

    public GdfHeader(ByteReader reader)
    {
        BinaryFields top = reader.Fields(0, BlockBytes);
        if (!HasSignature(top.Bytes) || HeaderValues.Number(top.Text(4, 4)) is not (< 3 and double version))
        {
            throw new InvalidDataException("this is not a GDF file of version 1 or 2, or its header is damaged. Export it again.");
        }

        Version = version;
        long count = IsVersion2 ? top.UInt16(252) : top.UInt32(252);
        Limits.CheckChannels(count);
        long signalsEnd = BlockBytes * (count + 1);
        DataOffset = IsVersion2 ? top.UInt16(184) * BlockBytes : top.Int64(184);
        if (DataOffset < signalsEnd)
        {
            throw HeaderValues.Damaged("it is too short for the signals that it lists");
        }

        StatedRecords = top.Int64(236);
        RecordsPerSecond = ReadRecordRate(top);
        StartTime = IsVersion2 ? FromDayNumber(top.Int64(168)) : HeaderValues.Time(top.Text(168, 14), "yyyyMMddHHmmss");
        Signals = ReadSignals(reader.Fields(BlockBytes, BlockBytes * count), (int)count);
        RecordBytes = Signals.Sum(signal => signal.Slot.Samples * signal.Slot.Type.Bytes);
        EventNames = ReadEventNames(reader.Fields(signalsEnd, DataOffset - signalsEnd));
    }

    public double Version { get; }

    public long DataOffset { get; }

    /// <summary>The number of records, or -1 where the recorder was stopped short.</summary>
    public long StatedRecords { get; }

    public double RecordsPerSecond { get; }

    public int RecordBytes { get; }

    public DateTime? StartTime { get; }

    public IReadOnlyList<GdfSignal> Signals { get; }

    /// <summary>The texts that the file gives to its own event codes, from code 0 on.</summary>
    public IReadOnlyList<string> EventNames { get; }

    private bool IsVersion2 => Version >= FirstVersion2;

    public static bool HasSignature(ReadOnlySpan<byte> head) => head.StartsWith("GDF "u8) && head is [_, _, _, _, _, (byte)'.', ..];

    // The upper 32 bits count days from the year 0, and the lower ones are the fraction of a day.
    private static DateTime? FromDayNumber(long stored)
    {
        const long DaysBefore1970 = 719_529;
        double days = (stored - (DaysBefore1970 << 32)) / (double)(1L << 32);
        return HeaderValues.UnixTime(Math.Round(days * TimeSpan.SecondsPerDay, 3));
    }

    // The third header is a series of fields, each with a tag of one byte and a length of three.
    private static string[] ReadEventNames(BinaryFields header)
    {
        const int EventNamesTag = 1;
        const int PrefixBytes = 4;
        int offset = 0;
        while (offset + PrefixBytes <= header.Length && header.Byte(offset) != 0)
        {
            int length = Math.Min(header.UInt24(offset + 1), header.Length - offset - PrefixBytes);
            if (header.Byte(offset) == EventNamesTag)
            {
                return TextDecoding.Lenient(header.Slice(offset + PrefixBytes, length).Bytes).Split('\0');
            }

            offset += PrefixBytes + length;
        }

        return [];
    }

    private static NumberType TypeOf(uint code) =>
        code switch
        {
            0 or 2 => NumberType.Of<byte>(),
            1 => NumberType.Of<sbyte>(),
            3 => NumberType.Of<short>(),
            4 => NumberType.Of<ushort>(),
            5 => NumberType.Of<int>(),
            6 => NumberType.Of<uint>(),
            7 => NumberType.Of<long>(),
            8 => NumberType.Of<ulong>(),
            16 => NumberType.Of<float>(),
            17 => NumberType.Of<double>(),
            279 => NumberType.Int24,
            535 => NumberType.UInt24,
            _ => throw new InvalidDataException(
                Say($"a signal has numbers of GDF type {code}, which NeuroML does not read. Export it with 16, 24 or 32 bits.")
            ),
        };

    // The codes are those of ISO 11073. Any other code is left to the text beside it.
    private static string? VoltageOf(int code) =>
        code switch
        {
            4256 => "V",
            4274 => "mV",
            4275 => "uV",
            4276 => "nV",
            _ => null,
        };

    // Some writers kept the fraction after the version that replaced it. Its bytes then form a number next to 0.
    private double ReadRecordRate(BinaryFields top)
    {
        bool isDecimal = Version >= FirstWithDecimalDuration && double.IsNormal(top.Double(244));
        return isDecimal ? 1 / top.Double(244) : (double)top.UInt32(248) / top.UInt32(244);
    }

    private GdfSignal[] ReadSignals(BinaryFields block, int count)
    {
        GdfSignal[] signals = new GdfSignal[count];
        long offset = 0;
        for (int index = 0; index < count; index++)
        {
            // Each field is stored for all signals before the next field begins.
            int At(int start, int width) => (start * count) + (index * width);
            double Digital(int start) => IsVersion2 ? block.Double(At(start, 8)) : block.Int64(At(start, 8));

            uint samples = block.UInt32(At(216, 4));
            NumberType type = TypeOf(samples == 0 ? 0 : block.UInt32(At(220, 4)));
            long end = offset + (samples * type.Bytes);
            Limits.CheckRecordBytes(end);

            double physicalMin = block.Double(At(104, 8));
            double gain = (block.Double(At(112, 8)) - physicalMin) / (Digital(128) - Digital(120));
            string unit = IsVersion2 ? VoltageOf(block.UInt16(At(102, 2))) ?? block.Text(At(96, 6), 6) : block.Text(At(96, 8), 8);
            signals[index] = new GdfSignal(
                new SourceChannel(block.Text(At(0, 16), 16), unit, (int)samples) { Position = IsVersion2 ? block.Point(At(224, 12)) : null },
                new SampleRecords.Slot((int)offset, (int)samples, type),
                new ChannelScale(gain, physicalMin - (gain * Digital(120)))
            );
            offset = end;
        }

        return signals;
    }
}
