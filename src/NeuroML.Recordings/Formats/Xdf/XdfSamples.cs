namespace NeuroML.Recordings;

/// <summary>Goes through the chunks of an XDF file once, for the offsets and times of one signal's samples, and for all markers.</summary>
internal sealed class XdfSamples
{
    private readonly ByteSource _source;
    private readonly Dictionary<XdfStream, double> _lastStamps = [];

    public XdfSamples(ByteSource source, XdfFile file, XdfStream signal)
    {
        _source = source;
        Timeline = new XdfTimeline(signal.NominalRate);
        using ByteReader reader = source.Open();
        foreach (XdfFile.Chunk chunk in file.Chunks.Where(chunk => chunk.Stream == signal || chunk.Stream.IsMarkers))
        {
            Compute.Current.Cancellation.ThrowIfCancellationRequested();
            Take(chunk, reader.Fields(chunk.Offset, chunk.Length));
        }
    }

    public List<SampleBlock> Blocks { get; } = [];

    public XdfTimeline Timeline { get; }

    /// <summary>The markers, with their onsets on the recorder's clock.</summary>
    public List<Annotation> Markers { get; } = [];

    private static string ReadMarker(XdfStream stream, BinaryFields bytes, ref int position)
    {
        List<string> values = [];
        double[] number = new double[1];
        for (int channel = 0; channel < stream.ChannelCount; channel++)
        {
            long length = stream.NumberType?.Bytes ?? XdfFile.ReadCount(bytes, ref position);
            ReadOnlySpan<byte> value = bytes.Slice(position, int.CreateSaturating(length)).Bytes;
            position += value.Length;
            stream.NumberType?.Convert(value, number);
            values.Add(stream.HasTexts ? TextDecoding.Lenient(value) : Say($"{number[0]}"));
        }

        return string.Join('/', values);
    }

    private void Take(XdfFile.Chunk chunk, BinaryFields bytes)
    {
        XdfStream stream = chunk.Stream;
        bool isMarkers = stream.IsMarkers;
        double period = stream.NominalRate > 0 ? 1 / stream.NominalRate : 0;
        double stamp = _lastStamps.GetValueOrDefault(stream);
        int position = 0;
        for (long sample = 0; sample < chunk.Samples; sample++)
        {
            // A sample without a time stamp follows the last by one period.
            bool hasStamp = bytes.Byte(position) != 0;
            double stated = hasStamp ? bytes.Double(position + 1) : double.NaN;
            stamp = double.IsFinite(stated) ? stated : stamp + period;
            position += hasStamp ? 1 + sizeof(double) : 1;
            double time = stream.Clock.Correct(stamp, chunk.Offset);
            if (isMarkers)
            {
                Markers.Add(new Annotation(time, 0, ReadMarker(stream, bytes, ref position)));
                Limits.CheckEvents(Markers.Count);
                continue;
            }

            int frameBytes = bytes.Slice(position, (int)stream.ChannelCount * stream.NumberType!.Bytes).Length;
            AddFrame(chunk.Offset + position, stream.NumberType, frameBytes, mayContinue: sample > 0);
            Timeline.Add(time);
            position += frameBytes;
        }

        _lastStamps[stream] = stamp;
    }

    // Frames form one block for as long as they stand equally far apart, which they do while all or none have a time stamp.
    private void AddFrame(long offset, NumberType type, int frameBytes, bool mayContinue)
    {
        if (mayContinue)
        {
            SampleBlock last = Blocks[^1];
            int stride = last.Frames == 1 ? (int)(offset - last.Offset) : last.FrameStride;
            if (offset == last.Offset + (last.Frames * stride))
            {
                Blocks[^1] = last with { Frames = last.Frames + 1, FrameStride = stride };
                return;
            }
        }

        Blocks.Add(new SampleBlock(_source, offset, 1, type, frameBytes, type.Bytes));
    }
}
