namespace NeuroML.Recordings;

/// <summary>One stretch of a Nihon Kohden recording. Control blocks list these, and the file's header lists the control blocks.</summary>
/// <param name="Codes">The code of each channel's electrode.</param>
/// <param name="SampleRate">The rate in Hz.</param>
/// <param name="DataOffset">The offset of its first sample.</param>
/// <param name="StatedFrames">Its length by its header.</param>
/// <param name="StartTime">When it began, to the second.</param>
internal sealed record NihonKohdenBlock(int[] Codes, int SampleRate, long DataOffset, long StatedFrames, DateTime? StartTime)
{
    private const int ListOffset = 0x91;
    private const int ListEntryBytes = 20;
    private const int HeaderBytes = 0x27;
    private const int ChannelBytes = 10;
    private const int RateMask = 0x3FFF;
    private const int ExtensionPointerOffset = 0x3EE;

    // Each frame ends in a word of marker bits.
    private int WordsPerFrame => Codes.Length + 1;

    private int FrameBytes => WordsPerFrame * sizeof(ushort);

    public static List<NihonKohdenBlock> ReadAll(ByteReader reader)
    {
        const int ControlListOffset = 17;
        List<NihonKohdenBlock> blocks = [];
        long end = 0;
        foreach (long address in Addresses(reader, ListOffset).SelectMany(control => Addresses(reader, control + ControlListOffset)))
        {
            if (address < end)
            {
                throw HeaderValues.Damaged("its blocks of samples overlap");
            }

            NihonKohdenBlock block = Read(reader, address);
            blocks.Add(block);
            end = block.DataOffset + (block.StatedFrames * block.FrameBytes);
            if (end > reader.Length)
            {
                break;
            }
        }

        if (blocks.Count == 0)
        {
            throw HeaderValues.Damaged("it lists no block of samples");
        }

        bool mayBeExtended = reader.Fields(0, NihonKohdenReader.DeviceNameBytes).Bytes.StartsWith("EEG-1200"u8);
        long extension = mayBeExtended ? Pointer(reader, ExtensionPointerOffset) : 0;
        return extension == 0 ? blocks : [Extend(reader, blocks, extension)];
    }

    /// <summary>Returns those of its samples that the file holds.</summary>
    public SampleBlock Samples(ByteSource source)
    {
        long frames = Math.Min(StatedFrames, (source.Length - DataOffset) / FrameBytes);
        return SampleBlock.Multiplexed(source, DataOffset, frames, NumberType.Of<ushort>(), WordsPerFrame);
    }

    private static long Pointer(ByteReader reader, long offset) => reader.Fields(offset, sizeof(uint)).UInt32(0);

    // A list is a count in one byte, and then entries that each begin with an address.
    private static IEnumerable<long> Addresses(ByteReader reader, long offset)
    {
        int count = reader.Fields(offset, 1).Byte(0);
        return reader.Fields(offset + 1, count * ListEntryBytes).Rows(ListEntryBytes).Select(entry => (long)entry.UInt32(0));
    }

    private static NihonKohdenBlock Read(ByteReader reader, long address)
    {
        const int TenthsPerSecond = 10;
        BinaryFields header = reader.Fields(address, HeaderBytes);
        BinaryFields channels = reader.Fields(address + HeaderBytes, header.Byte(0x26) * ChannelBytes);
        Limits.RequireChannels(header.Byte(0x26));
        int rate = header.UInt16(0x1A) & RateMask;

        // The time is in binary-coded decimal, whose digits are those of its hexadecimal form.
        return new NihonKohdenBlock(
            [.. channels.Rows(ChannelBytes).Select(channel => (int)channel.Byte(0))],
            rate,
            address + HeaderBytes + channels.Length,
            (long)header.UInt32(0x1C) * rate / TenthsPerSecond,
            HeaderValues.Time(Convert.ToHexString(header.Slice(0x14, 6).Bytes), "yyMMddHHmmss")
        );
    }

    // An EEG-1200A leaves a stand-in of one channel and one second in the usual block. A chain of three extended blocks leads to its
    // true channels, and its samples run from there to the end of the file.
    private static NihonKohdenBlock Extend(ByteReader reader, List<NihonKohdenBlock> blocks, long extension)
    {
        const int CountOffset = 68;
        const int ChannelsOffset = 72;
        if (blocks.Count > 1)
        {
            throw new InvalidDataException("it is an EEG-1200A recording with pauses, which NeuroML does not read. Export it as EDF+.");
        }

        long control = Pointer(reader, extension + 18);
        long address = Pointer(reader, control + 20);
        int count = reader.Fields(address + CountOffset, sizeof(ushort)).UInt16(0);
        Limits.RequireChannels(count);
        BinaryFields channels = reader.Fields(address + ChannelsOffset, count * ChannelBytes);
        NihonKohdenBlock extended = blocks[0] with
        {
            Codes = [.. channels.Rows(ChannelBytes).Select(channel => (int)channel.UInt16(0))],
            DataOffset = address + ChannelsOffset + channels.Length,
        };
        return extended with { StatedFrames = (reader.Length - extended.DataOffset) / extended.FrameBytes };
    }
}
