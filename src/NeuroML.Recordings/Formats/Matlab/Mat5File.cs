using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.IO.Compression;
using System.Text;

namespace NeuroML.Recordings;

/// <summary>
/// Reads the structure of a level 5 MAT-file, which MATLAB's -v6 and -v7 write. Of a large matrix it keeps only the offset.
/// </summary>
internal sealed class Mat5File(string path, bool bigEndian)
{
    public const int HeaderBytes = 128;

    private const int Matrix = 14;
    private const int Compressed = 15;
    private const int Utf8 = 16;
    private const int SmallBytes = 1 << 10;
    private const int CellClass = 1;
    private const int StructClass = 2;
    private const int CharClass = 4;
    private const int FirstNumericClass = 6;
    private const int LastNumericClass = 15;
    private const int ComplexFlag = 0x800;

    // The keys are the format's codes for data types. The last two are UTF-16 and UTF-32.
    private static readonly Dictionary<int, NumberType> Types = new()
    {
        [1] = NumberType.Of<sbyte>(),
        [2] = NumberType.Of<byte>(),
        [3] = NumberType.Of<short>(),
        [4] = NumberType.Of<ushort>(),
        [5] = NumberType.Of<int>(),
        [6] = NumberType.Of<uint>(),
        [7] = NumberType.Of<float>(),
        [9] = NumberType.Of<double>(),
        [12] = NumberType.Of<long>(),
        [13] = NumberType.Of<ulong>(),
        [17] = NumberType.Of<ushort>(),
        [18] = NumberType.Of<uint>(),
    };

    private int _values;

    public MatValue.Struct ReadVariables()
    {
        List<(string Name, MatValue? Value)> variables = [];
        using ForwardStream file = new(InputFile.Open(path));
        long length = InputFile.Length(path);
        for (long start = HeaderBytes; start + 8 <= length;)
        {
            file.SkipTo(start);
            Tag tag = ReadTag(file, long.MaxValue);
            long end = tag.Start + tag.Bytes;
            if (end > length)
            {
                throw new EndOfStreamException();
            }

            bool packed = tag.Type == Compressed;
            long offset = packed ? tag.Start : start;
            Require(packed || tag.Type == Matrix);
            using ForwardStream stream = new(Open());
            Tag inner = ReadTag(stream, packed ? tag.Bytes * Limits.DeflateRatio : long.MaxValue);
            variables.Add(ReadArray(stream, Open, inner, 0));
            if (variables[^1].Value is not (MatValue.Numbers or null))
            {
                stream.SkipTo(Math.Max(stream.Position, inner.Start + inner.Bytes));
                stream.Finish();
            }

            start = packed ? end : tag.End;

            Stream Open()
            {
                FileStream plain = InputFile.Open(path);
                plain.Position = offset;
                return packed ? new BufferedStream(new ZLibStream(plain, CompressionMode.Decompress)) : plain;
            }
        }

        return new MatValue.Struct([.. variables.Select(variable => variable.Name)], 1, (_, field) => variables[field].Value);
    }

    public static void Require([DoesNotReturnIf(false)] bool holds)
    {
        if (!holds)
        {
            throw new InvalidDataException("this MATLAB file is damaged: its parts do not fit together. Copy or save it again.");
        }
    }

    private static byte[] ReadBytes(ForwardStream stream, Tag tag)
    {
        Require(tag.Bytes <= Limits.MatTextBytes);
        byte[] bytes = new byte[tag.Bytes];
        stream.Read(bytes);
        return bytes;
    }

    private uint ReadWord(ForwardStream stream)
    {
        Span<byte> bytes = stackalloc byte[4];
        stream.Read(bytes);
        return bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);
    }

    // Elements are padded to 8 bytes. One of up to 4 bytes may share them with a shortened tag.
    private Tag ReadTag(ForwardStream stream, long limit)
    {
        uint first = ReadWord(stream);
        bool small = first >> 16 != 0;
        long bytes = small ? first >> 16 : ReadWord(stream);
        Require(stream.Position + bytes <= limit && !(small && bytes > 4));
        return new Tag((int)(first & 0xFFFF), stream.Position, bytes, stream.Position + (small ? 4 : (bytes + 7) / 8 * 8));
    }

    private NumberType TypeOf(Tag tag)
    {
        Require(Types.TryGetValue(tag.Type, out NumberType? type));
        return bigEndian ? type.BigEndian() : type;
    }

    private double[] ReadNumbers(ForwardStream stream, Tag tag)
    {
        byte[] bytes = ReadBytes(stream, tag);
        double[] values = new double[bytes.Length / TypeOf(tag).Bytes];
        TypeOf(tag).Convert(bytes, values);
        return values;
    }

    private (string Name, MatValue? Value) ReadArray(ForwardStream stream, Func<Stream> reopen, Tag array, int depth)
    {
        Limits.CheckMatStructure(depth, ++_values);
        Require(array.Type == Matrix);
        long next = array.Start;
        long end = array.Start + array.Bytes;
        if (array.Bytes == 0 || ReadNumbers(stream, Next()) is not [var flagWord, ..])
        {
            return ("", null);
        }

        long flags = (long)flagWord;
        long arrayClass = flags & 0xFF;
        if (arrayClass > LastNumericClass)
        {
            return ("", null);
        }

        long[] dimensions = Array.ConvertAll(ReadNumbers(stream, Next()), size => (long)size);
        string name = TextDecoding.Lenient(ReadBytes(stream, Next()));
        double count = dimensions.Aggregate(1.0, (product, size) => product * size);
        Require(dimensions.Length >= 2 && dimensions.All(size => size >= 0));
        if (count == 0)
        {
            return (name, null);
        }

        MatValue? value = arrayClass switch
        {
            CellClass => ReadCells(),
            StructClass => ReadStruct(),
            CharClass => ReadText(Next()),
            >= FirstNumericClass when (flags & ComplexFlag) == 0 => ReadMatrix(Next()),
            _ => null,
        };
        return (name, value);

        Tag Next()
        {
            stream.SkipTo(next);
            Tag tag = ReadTag(stream, end);
            next = tag.End;
            return tag;
        }

        List<MatValue?> Children(double wanted)
        {
            Require(8 * wanted <= array.Bytes);
            List<MatValue?> children = [];
            while (children.Count < wanted)
            {
                children.Add(ReadArray(stream, reopen, Next(), depth + 1).Value);
            }

            return children;
        }

        MatValue.Cells ReadCells()
        {
            List<MatValue?> items = Children(count);
            return new MatValue.Cells(items.Count, index => items[index]);
        }

        MatValue.Struct? ReadStruct()
        {
            double width = ReadNumbers(stream, Next()).FirstOrDefault();
            string[] fields =
            [
                .. ReadBytes(stream, Next())
                    .Chunk((int)Math.Clamp(double.IsNaN(width) ? 1 : width, 1, SmallBytes))
                    .Select(field => TextDecoding.Lenient(field).Split('\0')[0]),
            ];
            List<MatValue?> items = Children(count * fields.Length);
            return fields.Length == 0
                ? null
                : new MatValue.Struct(fields, (int)count, (index, field) => items[(index * fields.Length) + field]);
        }

        MatValue.Text? ReadText(Tag tag)
        {
            if (tag.Bytes > Limits.MatTextBytes || count > tag.Bytes)
            {
                return null;
            }

            string characters =
                tag.Type == Utf8
                    ? Encoding.UTF8.GetString(ReadBytes(stream, tag))
                    : string.Concat(ReadNumbers(stream, tag).Select(code => (char)code));
            return MatValue.Text.Of(characters, (int)dimensions[0]);
        }

        MatValue.Numbers ReadMatrix(Tag tag)
        {
            NumberType type = TypeOf(tag);
            Require(count * type.Bytes == tag.Bytes);
            byte[]? small = tag.Bytes <= SmallBytes ? ReadBytes(stream, tag) : null;
            MatValue.Numbers numbers = new(
                dimensions,
                () =>
                    new BinaryValues(small is null ? reopen() : new MemoryStream(small), small is null ? tag.Start : 0, type, (long)count),
                null
            );
            return count == 1 ? numbers with { Scalar = numbers.At(0) } : numbers;
        }
    }

    private readonly record struct Tag(int Type, long Start, long Bytes, long End);
}
