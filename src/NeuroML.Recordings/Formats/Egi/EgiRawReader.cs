namespace NeuroML.Recordings;

/// <summary>Opens Net Station's simple binary files, continuous or segmented. They are big-endian, and name no channels.</summary>
internal static class EgiRawReader
{
    private const int CommonHeaderBytes = 30;
    private const int CodeBytes = 4;

    // Each segment begins with the number of its category and a time in milliseconds.
    private const int SegmentHeaderBytes = 6;

    // In a continuous file, this event stands where recording resumed.
    private const string ResumptionCode = "epoc";

    public static FileFormat Format { get; } = new("EGI simple binary", [".raw"], Recognizes, Open) { EndingKind = EndingKind.Shared };

    // The format has no signature, so a file of another name must also begin with a valid date.
    private static bool Recognizes(FileProbe file)
    {
        if (file.Head.Length < CommonHeaderBytes)
        {
            return false;
        }

        BinaryFields header = file.Fields(isBigEndian: true);
        return header.Int32(0) is >= 2 and <= 7
            && header.Int16(20) > 0
            && header.Int16(22) > 0
            && (file.EndsWith(".raw") || StartTime(header) is { Year: >= 1980 and <= 2100 });
    }

    private static SignalSource Open(string path, ReadOptions options)
    {
        ByteSource source = ByteSource.Of(path);
        using ByteReader reader = source.Open();
        BinaryFields header = reader.Fields(0, CommonHeaderBytes, isBigEndian: true);
        int version = header.Int32(0);
        int channels = header.Int16(22);
        Limits.RequireChannels(channels);
        bool isSegmented = version % 2 == 1;
        Contents contents = ReadContents(reader, isSegmented);
        NumberType type = TypeOf(version);

        // Each frame ends with one column for each event code.
        int columns = channels + contents.Codes.Length;
        Limits.CheckChannels(columns);
        int prefixBytes = isSegmented ? SegmentHeaderBytes : 0;
        List<SampleBlock> blocks = [];
        List<Mark> categories = [];
        long offset = contents.DataOffset;
        while (blocks.Count < contents.Segments && reader.Holds(offset, prefixBytes))
        {
            if (isSegmented && contents.CategoryOf(reader.Fields(offset, prefixBytes, isBigEndian: true).Int16(0)) is { } category)
            {
                categories.Add(new Mark(blocks.Count * contents.SegmentFrames, contents.SegmentFrames, category));
            }

            offset += prefixBytes;
            long frames = Math.Min(contents.SegmentFrames, (source.Length - offset) / (columns * type.Bytes));
            blocks.Add(SampleBlock.Multiplexed(source, offset, frames, type, columns));
            offset += contents.SegmentFrames * columns * type.Bytes;
        }

        List<string> warnings = [];
        SampleBlocks samples = new(blocks);
        StoredLength length = StoredLength.Compare(contents.Segments * contents.SegmentFrames, samples.Frames, options, warnings);
        int[] eventColumns = [.. Enumerable.Range(channels, contents.Codes.Length)];
        List<Mark> events = CodeRuns.Find(samples.Read, eventColumns, samples.Frames, (column, _) => contents.Codes[column - channels]);
        IEnumerable<long> resumed = events.Where(mark => mark.Text == ResumptionCode).Select(mark => (long)mark.Frame);
        return new SignalSource
        {
            Format = isSegmented ? "EGI simple binary (segmented)" : "EGI simple binary",
            Channels = [.. Enumerable.Range(0, channels).Select(index => EgiNets.Channel(index, channels))],
            Frames = length.Frames,
            FramesPerSecond = Limits.CheckRate(header.Int16(20)),
            Read = ChannelScale.Apply(MicrovoltsPerCount(bits: header.Int16(26), range: header.Int16(28)), channels, samples.Read),
            Resumptions = [.. samples.Starts.Concat(resumed).Select(frame => new Resumption(frame))],
            Marks = events,
            EventMarks = categories,
            Warnings = warnings,
            Problem = length.Problem,
            StartTime = StartTime(header),
        };
    }

    private static NumberType TypeOf(int version) =>
        version switch
        {
            2 or 3 => NumberType.Of<short>().BigEndian(),
            4 or 5 => NumberType.Of<float>().BigEndian(),
            _ => NumberType.Of<double>().BigEndian(),
        };

    private static double MicrovoltsPerCount(int bits, int range) => bits == 0 || range == 0 ? 1 : range / Math.Pow(2, bits);

    private static DateTime? StartTime(BinaryFields header) =>
        HeaderValues.Time(
            year: header.Int16(4),
            month: header.Int16(6),
            day: header.Int16(8),
            hour: header.Int16(10),
            minute: header.Int16(12),
            second: header.Int16(14),
            millisecond: header.Int32(16)
        );

    private static Contents ReadContents(ByteReader reader, bool isSegmented)
    {
        long offset = CommonHeaderBytes;
        List<string> categories = [];
        int segments = 1;
        if (isSegmented)
        {
            for (int left = Next(sizeof(short)).Int16(0); left > 0; left--)
            {
                int letters = Next(1).Byte(0);
                categories.Add(Next(letters).Text(0, letters));
            }

            segments = Next(sizeof(short)).UInt16(0);
        }

        long frames = Next(sizeof(uint)).UInt32(0);
        int codeCount = Next(sizeof(short)).UInt16(0);
        string[] codes = [.. Next(codeCount * CodeBytes).Rows(CodeBytes).Select(code => code.Text(0, CodeBytes))];
        return new Contents(categories, segments, frames, codes, offset);

        BinaryFields Next(int bytes)
        {
            offset += bytes;
            return reader.Fields(offset - bytes, bytes, isBigEndian: true);
        }
    }

    private sealed record Contents(List<string> Categories, int Segments, long SegmentFrames, string[] Codes, long DataOffset)
    {
        public string? CategoryOf(int number) => Categories.ElementAtOrDefault(number - 1);
    }
}
