using static NeuroML.Recordings.FifTag;

namespace NeuroML.Recordings;

/// <summary>One FIF file, read tag by tag without its samples. The directory that some files have is not needed.</summary>
internal sealed class FifFile
{
    private const int MaxDepth = 64;
    private const int PreviousFileRole = 1;
    private const int NextFileRole = 2;

    private readonly ByteSource _source;
    private readonly List<FifChannel> _channels = [];
    private readonly List<SampleBlock> _blocks = [];
    private readonly Dictionary<int, double> _skipsBefore = [];
    private int _longNames;
    private double _role;
    private double _skippedBuffers;
    private double _skippedSamples;
    private bool _hasAverages;

    public FifFile(string path)
    {
        Path = path;
        _source = ByteSource.Unpacked(path);
        using ByteReader reader = _source.Open();
        if (!HasSignature(reader.Fields(0, Math.Min(reader.Length, HeaderBytes)).Bytes))
        {
            throw new InvalidDataException("this is not a FIF file, or its first bytes are damaged. Save it again with MNE.");
        }

        foreach (FifTag tag in Tags(reader))
        {
            Take(tag, reader);
        }
    }

    public string Path { get; }

    public IReadOnlyList<FifChannel> Channels => _channels;

    public HashSet<string> BadChannels { get; } = [];

    public double SampleRate { get; private set; }

    /// <summary>The start of the measurement, in seconds after the start of 1970.</summary>
    public double? MeasuredSeconds { get; private set; }

    /// <summary>The number of the first sample, counted from the start of the measurement.</summary>
    public double FirstSample { get; private set; }

    /// <summary>The buffers of raw data, or the epochs.</summary>
    public IReadOnlyList<SampleBlock> Blocks => _blocks;

    /// <summary>The number of samples that were not recorded before a block, by that block's index.</summary>
    public IReadOnlyDictionary<int, double> SkipsBefore => _skipsBefore;

    public bool HasEpochs { get; private set; }

    public FifEvents Events { get; } = new();

    public string? PreviousName { get; private set; }

    public string? NextName { get; private set; }

    public bool IsCutOff { get; private set; }

    /// <summary>Whether some bytes begin with the tag of a file's id, as every FIF file does.</summary>
    public static bool HasSignature(ReadOnlySpan<byte> head) => head is [0, 0, 0, 100, 0, 0, 0, 31, 0, 0, 0, 20, ..];

    public void RequireRecording()
    {
        if (_blocks.Count > 0)
        {
            return;
        }

        if (IsCutOff)
        {
            throw new EndOfStreamException();
        }

        string content = _hasAverages ? "averages" : "something else, such as a covariance or a head model,";
        throw new InvalidDataException($"this FIF file holds {content} and no raw data or epochs. Use the raw recording.");
    }

    /// <summary>Whether it can be a part of the same recording as another file.</summary>
    public bool Matches(FifFile other) =>
        SampleRate == other.SampleRate
        && HasEpochs == other.HasEpochs
        && Channels.Select(channel => channel.Name).SequenceEqual(other.Channels.Select(channel => channel.Name));

    private IEnumerable<FifTag> Tags(ByteReader reader)
    {
        Stack<Block> open = new([Block.None]);
        long offset = 0;
        long bytesSeen = 0;
        while (offset >= 0 && reader.Holds(offset, HeaderBytes))
        {
            BinaryFields header = reader.Fields(offset, HeaderBytes, isBigEndian: true);
            FifTag tag = new(open.Peek(), (Content)header.Int32(0), header.Int32(4), offset + HeaderBytes, header.Int32(8));
            if (!reader.Holds(tag.Offset, tag.Size))
            {
                break;
            }

            // A tag may point to any other as the next, so tags that add up to more than the file have been met before.
            bytesSeen += HeaderBytes + (long)tag.Size;
            if (bytesSeen > reader.Length || open.Count > MaxDepth)
            {
                throw HeaderValues.Damaged("its tags form a loop, or are nested too deeply");
            }

            if (tag.Kind == Content.BlockStart)
            {
                open.Push((Block)tag.Read(reader).Int32(0));
            }
            else if (tag.Kind == Content.BlockEnd && open.Count > 1)
            {
                open.Pop();
            }

            yield return tag;
            int next = header.Int32(12);
            offset = next == 0 ? tag.Offset + tag.Size : next;
        }

        IsCutOff = open.Count > 1;
    }

    private void Take(FifTag tag, ByteReader reader)
    {
        switch (tag.Parent, tag.Kind)
        {
            case (Block.MeasurementInfo, Content.SampleRate):
                SampleRate = tag.ReadNumber(reader);
                break;
            case (Block.MeasurementInfo, Content.MeasurementDate):
                MeasuredSeconds = tag.ReadSeconds(reader);
                break;
            case (Block.MeasurementInfo, Content.Channel) when _blocks.Count == 0:
                _channels.Add(FifChannel.Parse(tag.Read(reader)));
                Limits.CheckChannels(_channels.Count);
                break;
            case (Block.ChannelInfo, Content.LongChannelName) when _longNames < _channels.Count:
                _channels[_longNames] = _channels[_longNames] with { Name = tag.ReadText(reader) };
                _longNames++;
                break;
            case (Block.BadChannels, Content.ChannelNames):
                BadChannels.UnionWith(tag.ReadTexts(reader));
                break;
            case (Block.FileReference, Content.ReferenceRole):
                _role = tag.ReadNumber(reader);
                break;
            case (Block.FileReference, Content.ReferenceName) when _role == PreviousFileRole:
                PreviousName = tag.ReadText(reader);
                break;
            case (Block.FileReference, Content.ReferenceName) when _role == NextFileRole:
                NextName = tag.ReadText(reader);
                break;
            case (Block.RawData or Block.ContinuousData or Block.ShieldedRawData, _):
                TakeRawData(tag, reader);
                break;
            case (Block.Epochs, Content.Epoch):
                TakeEpochs(tag, reader);
                break;
            case (Block.Evoked, _):
                _hasAverages = true;
                break;
            default:
                Events.Take(tag, reader);
                break;
        }
    }

    private void TakeRawData(FifTag tag, ByteReader reader)
    {
        switch (tag.Kind)
        {
            case Content.FirstSample:
                FirstSample = tag.Read(reader).Int32(0);
                break;
            case Content.SkippedBuffers:
                _skippedBuffers += Math.Max(0, tag.Read(reader).Int32(0));
                break;
            case Content.SkippedSamples:
                _skippedSamples += Math.Max(0, tag.Read(reader).Int32(0));
                break;
            case Content.DataBuffer when tag.Size > 0:
                TakeBuffer(tag);
                break;
        }
    }

    private void TakeBuffer(FifTag tag)
    {
        int frameBytes = _channels.Count * tag.NumberType.Bytes;
        if (frameBytes == 0 || tag.Size % frameBytes != 0)
        {
            throw HeaderValues.Damaged($"a buffer of its samples does not divide among its {Counted(_channels.Count, "channel")}");
        }

        // A skipped buffer has the length of the one that follows it.
        int frames = tag.Size / frameBytes;
        double skipped = _skippedSamples + (_skippedBuffers * frames);
        if (skipped > 0)
        {
            _skipsBefore[_blocks.Count] = skipped;
        }

        _skippedSamples = 0;
        _skippedBuffers = 0;
        _blocks.Add(SampleBlock.Multiplexed(_source, tag.Offset, frames, tag.NumberType, _channels.Count));
    }

    // The matrix is epochs × channels × samples. It ends in those sizes, in reverse order, and then their number.
    private void TakeEpochs(FifTag tag, ByteReader reader)
    {
        const int ShapeBytes = 4 * sizeof(int);
        BinaryFields shape = reader.Fields(tag.Offset + tag.Size - ShapeBytes, ShapeBytes, isBigEndian: true);
        int frames = shape.Int32(0);
        int epochs = shape.Int32(8);
        long epochBytes = (long)frames * _channels.Count * tag.NumberType.Bytes;
        bool fits = epochBytes > 0 && epochs >= 0 && (double)epochs * epochBytes == tag.Size - ShapeBytes;
        if (!fits || shape.Int32(4) != _channels.Count || shape.Int32(12) != 3)
        {
            throw HeaderValues.Damaged("the size of its epochs does not match their shape");
        }

        Limits.CheckSegments(_blocks.Count + (long)epochs);
        HasEpochs = true;
        for (int epoch = 0; epoch < epochs; epoch++)
        {
            _blocks.Add(SampleBlock.ByChannel(_source, tag.Offset + (epoch * epochBytes), frames, tag.NumberType));
        }
    }
}
