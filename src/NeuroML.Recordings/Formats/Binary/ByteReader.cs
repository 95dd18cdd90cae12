namespace NeuroML.Recordings;

/// <summary>Reads bytes by their offset. Each request is checked against the source's length before anything is allocated.</summary>
internal sealed class ByteReader(ByteSource source) : IDisposable
{
    // Going back in compressed data means unpacking it again from the start, which no reader needs to do often.
    private const int MaxRewinds = 16;

    private ForwardStream _stream = new(source.OpenStream());
    private int _rewinds;

    public long Length => source.Length;

    public bool Holds(long offset, long count) => offset >= 0 && count >= 0 && offset <= Length && count <= Length - offset;

    /// <summary>Reads a header or a table.</summary>
    /// <exception cref="EndOfStreamException">It reaches beyond the end.</exception>
    public BinaryFields Fields(long offset, long count, bool isBigEndian = false)
    {
        if (!Holds(offset, count))
        {
            throw new EndOfStreamException();
        }

        Limits.CheckHeaderBytes(count);
        byte[] bytes = new byte[count];
        Read(offset, bytes);
        return new BinaryFields(bytes, isBigEndian);
    }

    public void Read(long offset, Span<byte> bytes)
    {
        if (!Holds(offset, bytes.Length))
        {
            throw new EndOfStreamException();
        }

        if (offset < _stream.Position && !_stream.CanSeek)
        {
            Rewind();
        }

        _stream.SkipTo(offset);
        _stream.Read(bytes);
    }

    public void Dispose() => _stream.Dispose();

    private void Rewind()
    {
        _rewinds++;
        if (_rewinds > MaxRewinds)
        {
            throw new InvalidDataException("its parts are out of order, so it cannot be read while it is compressed. Unpack it first.");
        }

        _stream.Dispose();
        _stream = new ForwardStream(source.OpenStream());
    }
}
