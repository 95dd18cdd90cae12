namespace NeuroML.Recordings;

/// <summary>Opens Micromed's System 98 traces, whose header is of type 4. The patient's details in it are never read.</summary>
internal static class TrcReader
{
    private const int HeaderBytes = 640;
    private const int HeaderTypeOffset = 175;
    private const int ReadHeaderType = 4;
    private const int ElectrodeBytes = 128;

    public static FileFormat Format { get; } = new("Micromed TRC", [".trc"], Recognizes, Open);

    private static bool Recognizes(FileProbe file) =>
        file.Head.StartsWith("* MICROMED"u8) || (file.Head.Length >= HeaderBytes && file.Head[TrcZones.Offset..].StartsWith("ORDER   "u8));

    private static SignalSource Open(string path, ReadOptions options)
    {
        ByteSource source = ByteSource.Of(path);
        using ByteReader reader = source.Open();
        BinaryFields header = reader.Fields(0, HeaderBytes);
        RequireReadable(header);
        TrcZones zones = new(reader, header);
        int count = header.UInt16(142);
        Limits.RequireChannels(count);
        BinaryFields order = zones.Required("ORDER");
        BinaryFields all = zones.Required("LABCOD");
        BinaryFields[] electrodes =
        [
            .. Enumerable.Range(0, count).Select(index => all.Slice(order.UInt16(index * sizeof(ushort)) * ElectrodeBytes, ElectrodeBytes)),
        ];

        // A channel's rate is a multiple of the header's.
        if (electrodes.Select(electrode => Math.Max(1, (int)electrode.UInt16(44))).Distinct().ToArray() is not [var multiple])
        {
            throw new InvalidDataException("its channels have several rates, which NeuroML does not read from a TRC. Export it as EDF+.");
        }

        List<string> warnings = [];
        double rate = Limits.CheckRate((double)header.UInt16(146) * multiple);
        NumberType type = TypeOf(header.UInt16(148));
        long offset = header.UInt32(138);
        long frames = StoredLength.WholeFrames(source.Length - offset, count * type.Bytes, warnings);
        SampleBlocks samples = new(SampleBlock.Multiplexed(source, offset, frames, type, count));
        SourceChannel[] channels = [.. electrodes.Select(Describe)];
        BinaryFields date = header.Slice(128, 6);
        return new SignalSource
        {
            Format = "Micromed TRC",
            Channels = channels,
            Frames = frames,
            FramesPerSecond = rate,
            Read = ChannelScale.Apply([.. electrodes.Select(ScaleOf)], samples.Read),
            Resumptions = zones.Pieces(rate),
            Marks = [.. zones.Marks().Where(mark => mark.Frame < frames).OrderBy(mark => mark.Frame)],
            Reference = SourceChannel.SharedReference(channels),
            Warnings = warnings,
            StartTime = HeaderValues.Time(1900 + date.Byte(2), date.Byte(1), date.Byte(0), date.Byte(3), date.Byte(4), date.Byte(5)),
        };
    }

    private static void RequireReadable(BinaryFields header)
    {
        if (header.Byte(HeaderTypeOffset) != ReadHeaderType)
        {
            throw new InvalidDataException(
                Say($"its header is of type {header.Byte(HeaderTypeOffset)}, and NeuroML reads Micromed's type 4. Export it as EDF+.")
            );
        }

        if (header.UInt16(150) != 0)
        {
            throw new InvalidDataException("its samples are compressed by Micromed's own method. Export it as EDF+.");
        }
    }

    private static NumberType TypeOf(int bytes) =>
        bytes switch
        {
            1 => NumberType.Of<byte>(),
            2 => NumberType.Of<ushort>(),
            4 => NumberType.Of<uint>(),
            _ => throw HeaderValues.Damaged($"it claims samples of {Counted(bytes, "byte")}"),
        };

    private static SourceChannel Describe(BinaryFields electrode)
    {
        string positive = electrode.Text(2, 6);
        string negative = electrode.Text(8, 6);
        string? unit = electrode.Int16(34) switch
        {
            -1 => "nV",
            0 => "uV",
            1 => "mV",
            2 => "V",
            100 => "%",
            101 => "bpm",
            _ => null,
        };

        // Two electrodes on a bipolar input form a pair. Otherwise the negative input is the reference.
        bool isPair = (electrode.Byte(1) & 1) != 0 && Electrodes.Pair($"{positive}-{negative}") is not null;
        return isPair ? new SourceChannel($"{positive}-{negative}", unit) : new SourceChannel(positive, unit) { Reference = negative };
    }

    private static ChannelScale ScaleOf(BinaryFields electrode)
    {
        double logicalRange = (double)electrode.Int32(18) - electrode.Int32(14) + 1;
        double physicalRange = (double)electrode.Int32(30) - electrode.Int32(26);
        return ChannelScale.Around(baseline: electrode.Int32(22), physicalRange / logicalRange);
    }
}
