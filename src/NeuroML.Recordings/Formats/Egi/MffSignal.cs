namespace NeuroML.Recordings;

/// <summary>The blocks of one signal file of an MFF folder. Each holds 32-bit floats, channel by channel.</summary>
internal sealed class MffSignal
{
    private const int FixedHeaderBytes = 16;
    private const int NewHeader = 1;
    private const int SameHeader = 0;

    public MffSignal(string path)
    {
        ByteSource source = ByteSource.Of(path);
        using ByteReader reader = source.Open();
        long offset = 0;
        long dataBytes = 0;
        while (offset < source.Length)
        {
            if (!reader.Holds(offset, sizeof(int)))
            {
                break;
            }

            int flag = reader.Fields(offset, sizeof(int)).Int32(0);
            int headerBytes = sizeof(int);
            if (flag == NewHeader)
            {
                headerBytes = reader.Holds(offset, FixedHeaderBytes) ? reader.Fields(offset, FixedHeaderBytes).Int32(4) : int.MaxValue;
                if (!reader.Holds(offset, headerBytes))
                {
                    break;
                }

                dataBytes = TakeHeader(reader.Fields(offset, headerBytes));
            }
            else if (flag != SameHeader || Blocks.Count == 0)
            {
                throw HeaderValues.Damaged($"a block of {Path.GetFileName(path)} begins with neither a header nor a reference to one");
            }

            if (!reader.Holds(offset + headerBytes, dataBytes))
            {
                break;
            }

            Blocks.Add(SampleBlock.ByChannel(source, offset + headerBytes, dataBytes / Channels / sizeof(float), NumberType.Of<float>()));
            offset += headerBytes + dataBytes;
        }

        IsCutOff = offset < source.Length;
    }

    public int Channels { get; private set; }

    public int SampleRate { get; private set; }

    public List<SampleBlock> Blocks { get; } = [];

    public bool IsCutOff { get; }

    /// <summary>Whether some bytes begin as a signal file does: with a new header, which has room for its channels.</summary>
    public static bool HasSignature(BinaryFields head) =>
        head.Length >= FixedHeaderBytes && head.Int32(0) == NewHeader && head.Int32(4) >= FixedHeaderBytes + (8L * head.Int32(12));

    // After the fixed part come each channel's offset in the block, and then its depth in one byte with its rate in three.
    private long TakeHeader(BinaryFields header)
    {
        const int FloatBits = 32;
        int dataBytes = header.Int32(8);
        int channels = header.Int32(12);
        Limits.RequireChannels(channels);
        int formats = FixedHeaderBytes + (channels * sizeof(int));
        int rate = header.UInt24(formats + 1);
        bool isUniform = Enumerable
            .Range(0, channels)
            .All(channel =>
                header.Int32(FixedHeaderBytes + (channel * sizeof(int))) == (long)channel * (dataBytes / channels)
                && header.Byte(formats + (channel * sizeof(int))) == FloatBits
                && header.UInt24(formats + (channel * sizeof(int)) + 1) == rate
            );
        bool hasChanged = Channels > 0 && (channels != Channels || rate != SampleRate);
        if (!isUniform || hasChanged || dataBytes < 0 || dataBytes % (channels * sizeof(float)) != 0)
        {
            throw new InvalidDataException("its channels differ in rate or width, or change part-way, or it is damaged. Export it as EDF+.");
        }

        Channels = channels;
        SampleRate = rate;
        return dataBytes;
    }
}
