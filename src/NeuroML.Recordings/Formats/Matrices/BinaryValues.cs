using System.Buffers;

namespace NeuroML.Recordings;

/// <summary>Reads <paramref name="count"/> numbers of one type, from byte <paramref name="offset"/> of a stream on.</summary>
internal sealed class BinaryValues(Stream stream, long offset, NumberType type, long count) : ValueReader
{
    private readonly ForwardStream _stream = new(stream);

    public override void Read(long index, Span<double> values)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(values.Length * type.Bytes);
        Span<byte> bytes = buffer.AsSpan(0, values.Length * type.Bytes);
        _stream.SkipTo(offset + (index * type.Bytes));
        _stream.Read(bytes);
        type.Convert(bytes, values);
        ArrayPool<byte>.Shared.Return(buffer);
        if (index + values.Length == count)
        {
            _stream.Finish();
        }
    }

    public override void Dispose() => _stream.Dispose();
}
