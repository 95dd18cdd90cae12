namespace NeuroML.Recordings;

/// <summary>Reads a plain or a decompressing stream from front to back, and counts the bytes.</summary>
internal sealed class ForwardStream(Stream stream) : IDisposable
{
    private byte[]? _discarded;

    public long Position { get; private set; }

    /// <summary>Whether it is a plain stream, in which <see cref="SkipTo"/> may go back too.</summary>
    public bool CanSeek => stream.CanSeek;

    /// <summary>Returns how many bytes there were, which is fewer than asked for only at the end.</summary>
    public int ReadUpTo(Span<byte> bytes)
    {
        try
        {
            int read = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            Position += read;
            return read;
        }
        catch (Exception error) when (error is InvalidDataException || (error is IOException && !stream.CanSeek))
        {
            throw new InvalidDataException("its compressed data is damaged. Copy or export it again.", error);
        }
    }

    public void Read(Span<byte> bytes)
    {
        if (ReadUpTo(bytes) < bytes.Length)
        {
            throw new EndOfStreamException();
        }
    }

    public void SkipTo(long position)
    {
        if (CanSeek && position != Position)
        {
            stream.Seek(position - Position, SeekOrigin.Current);
            Position = position;
        }

        ArgumentOutOfRangeException.ThrowIfLessThan(position, Position);
        while (Position < position)
        {
            Compute.Current.Cancellation.ThrowIfCancellationRequested();
            _discarded ??= new byte[1 << 16];
            Read(_discarded.AsSpan(0, (int)Math.Min(_discarded.Length, position - Position)));
        }
    }

    /// <summary>Reads a little further, past any padding. A compressed stream verifies its checksum only when its end is read.</summary>
    public void Finish() => ReadUpTo(stackalloc byte[16]);

    public void Dispose() => stream.Dispose();
}
