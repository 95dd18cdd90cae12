namespace NeuroML.Recordings;

/// <summary>Finds the streams of an XDF file and their chunks of samples. Footers are not needed, since a crash leaves none.</summary>
internal sealed class XdfFile
{
    private const int StreamHeaderTag = 2;
    private const int SamplesTag = 3;
    private const int ClockOffsetTag = 4;

    private readonly OrderedDictionary<uint, XdfStream> _streams = [];

    public XdfFile(ByteReader reader)
    {
        if (!reader.Fields(0, Math.Min(reader.Length, Signature.Length)).Bytes.SequenceEqual(Signature))
        {
            throw new InvalidDataException("this is not an XDF file, or its first bytes are damaged. Copy it again.");
        }

        long offset = Signature.Length;
        while (offset < reader.Length && ReadChunk(reader, offset) is { } end)
        {
            offset = end;
        }

        IsCutOff = offset < reader.Length;
    }

    public static ReadOnlySpan<byte> Signature => "XDF:"u8;

    public IEnumerable<XdfStream> Streams => _streams.Values;

    /// <summary>The chunks of samples of all streams, in the file's order.</summary>
    public List<Chunk> Chunks { get; } = [];

    /// <summary>Whether the file ends, or is damaged, inside a chunk.</summary>
    public bool IsCutOff { get; }

    /// <summary>Reads a count that takes 1, 4 or 8 bytes after a byte that says which, and moves past it. A damaged one gives -1.</summary>
    public static long ReadCount(BinaryFields bytes, ref int offset)
    {
        int width = bytes.Byte(offset);
        long count = width switch
        {
            1 => bytes.Byte(offset + 1),
            4 => bytes.UInt32(offset + 1),
            8 => bytes.Int64(offset + 1),
            _ => -1,
        };
        offset += 1 + width;
        return count;
    }

    // Returns the offset after the chunk, or null if it is not whole. Compressed data is only read forward, so no byte is read twice.
    private long? ReadChunk(ByteReader reader, long offset)
    {
        int width = reader.Fields(offset, 1).Byte(0);
        if (width is not (1 or 4 or 8) || !reader.Holds(offset + 1, width))
        {
            return null;
        }

        int position = 0;
        long length = ReadCount(new BinaryFields((byte[])[(byte)width, .. reader.Fields(offset + 1, width).Bytes]), ref position);
        long start = offset + position;
        if (length < sizeof(ushort) || !reader.Holds(start, length))
        {
            return null;
        }

        const int IdsBytes = sizeof(ushort) + sizeof(uint);
        if (length > IdsBytes)
        {
            BinaryFields ids = reader.Fields(start, IdsBytes);
            Take(reader, tag: ids.UInt16(0), id: ids.UInt32(sizeof(ushort)), start + IdsBytes, length - IdsBytes);
        }

        return start + length;
    }

    private void Take(ByteReader reader, int tag, uint id, long offset, long length)
    {
        const int LongestCountBytes = 9;
        XdfStream? stream = _streams.GetValueOrDefault(id);
        if (tag == StreamHeaderTag && stream is null)
        {
            _streams[id] = new XdfStream(
                XmlText.Parse(reader.Fields(offset, length).Bytes.ToArray()) ?? throw HeaderValues.Damaged("a stream's XML is malformed")
            );
        }
        else if (tag == SamplesTag && stream is not null)
        {
            int position = 0;
            long count = ReadCount(reader.Fields(offset, Math.Min(length, LongestCountBytes)), ref position);
            if (count < 0 || count > length - position)
            {
                throw HeaderValues.Damaged("a chunk claims more samples than it has room for");
            }

            stream.SampleCount += count;
            Chunks.Add(new Chunk(stream, offset + position, length - position, count));
        }
        else if (tag == ClockOffsetTag && stream is not null)
        {
            BinaryFields measurement = reader.Fields(offset, length);
            stream.Clock.Add(offset, measurement.Double(0), measurement.Double(sizeof(double)));
        }
    }

    /// <summary>Samples of one stream. Each is a byte that gives the size of its time stamp, that stamp, and its values.</summary>
    public sealed record Chunk(XdfStream Stream, long Offset, long Length, long Samples);
}
