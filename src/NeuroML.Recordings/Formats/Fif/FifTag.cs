namespace NeuroML.Recordings;

/// <summary>One tag of a FIF file, with the kind of the block that holds it. The numbers are those of mne-tools/fiff-constants.</summary>
internal readonly record struct FifTag(FifTag.Block Parent, FifTag.Content Kind, int Type, long Offset, int Size)
{
    public const int HeaderBytes = 16;

    public enum Block
    {
        None = 0,
        MeasurementInfo = 101,
        RawData = 102,
        Evoked = 104,
        ContinuousData = 112,
        ChannelInfo = 113,
        FileReference = 118,
        ShieldedRawData = 119,
        BadChannels = 359,
        Events = 361,
        Epochs = 373,
        Annotations = 3810,
    }

    public enum Content
    {
        BlockStart = 104,
        BlockEnd = 105,
        ReferenceRole = 115,
        ReferenceName = 118,
        SampleRate = 201,
        Channel = 203,
        MeasurementDate = 204,
        Comment = 206,
        FirstSample = 208,
        LongChannelName = 258,
        DataBuffer = 300,
        SkippedBuffers = 301,
        Epoch = 302,
        SkippedSamples = 303,
        ChannelNames = 3507,
        EventList = 3561,
        Onsets = 3568,
        Ends = 3569,
    }

    /// <summary>The type of the tag's numbers, whether they form a list or a matrix.</summary>
    public NumberType NumberType =>
        (Type & 0xFFFF) switch
        {
            2 or 16 => NumberType.Of<short>().BigEndian(),
            3 => NumberType.Of<int>().BigEndian(),
            4 => NumberType.Of<float>().BigEndian(),
            5 => NumberType.Of<double>().BigEndian(),
            _ => throw new InvalidDataException(
                Say($"it holds numbers of FIF type {Type & 0xFFFF}, such as complex ones. Save real samples with MNE.")
            ),
        };

    public BinaryFields Read(ByteReader reader) => reader.Fields(Offset, Size, isBigEndian: true);

    public string ReadText(ByteReader reader) => TextDecoding.Lenient(Read(reader).UntilZero());

    /// <summary>Reads a list of texts, which FIF parts by colons.</summary>
    public string[] ReadTexts(ByteReader reader) =>
        [.. ReadText(reader).Split(':').Select(text => text.Replace("{COLON}", ":", StringComparison.Ordinal))];

    public double[] ReadNumbers(ByteReader reader)
    {
        if (Size == 0)
        {
            return [];
        }

        BinaryFields stored = Read(reader);
        double[] numbers = new double[Size / NumberType.Bytes];
        NumberType.Convert(stored.Bytes, numbers);
        return numbers;
    }

    public double ReadNumber(ByteReader reader) => ReadNumbers(reader).FirstOrDefault();

    /// <summary>Reads a date, which is stored as seconds after the start of 1970 and then microseconds.</summary>
    public double ReadSeconds(ByteReader reader)
    {
        double[] parts = ReadNumbers(reader);
        return parts.ElementAtOrDefault(0) + (parts.ElementAtOrDefault(1) * 1e-6);
    }
}
