using System.Text;
using System.Text.RegularExpressions;

namespace NeuroML.Recordings;

/// <summary>One array in NumPy's .npy format. Its header is a Python literal, which is matched as text and never evaluated.</summary>
internal sealed partial class NpyArray
{
    public const string PickleAdvice =
        "NeuroML never evaluates one, since it can run any code. Save the samples as an array of numbers with numpy.save.";

    // NumPy itself refuses headers of over 10,000 bytes, and arrays of over 64 dimensions.
    private const int MaxHeaderBytes = 1 << 16;
    private const int MaxTextBytes = 1 << 20;

    private readonly string _descriptor;

    public NpyArray(string name, ByteSource source)
    {
        Name = name;
        Source = source;
        using ByteReader reader = source.Open();
        BinaryFields start = reader.Fields(0, Signature.Length + 2);
        if (!start.Bytes.StartsWith(Signature))
        {
            throw new InvalidDataException("this is not a NumPy array, or its first bytes are damaged. Save it again with numpy.save.");
        }

        bool isVersion1 = start.Byte(Signature.Length) == 1;
        BinaryFields size = reader.Fields(start.Length, isVersion1 ? sizeof(ushort) : sizeof(uint));
        long headerBytes = isVersion1 ? size.UInt16(0) : size.UInt32(0);
        string header = Encoding.UTF8.GetString(reader.Fields(start.Length + size.Length, Math.Min(headerBytes, MaxHeaderBytes)).Bytes);
        Match shape = ShapeEntry().Match(header);
        long[] sizes = [.. shape.Groups["size"].Captures.Select(capture => HeaderValues.Integer(capture.Value) ?? -1)];
        if (!shape.Success || sizes.Contains(-1))
        {
            throw HeaderValues.Damaged("it has no valid shape");
        }

        _descriptor = DescriptorEntry().Match(header).Groups["type"].Value;
        Shape = sizes;
        Count = sizes.Aggregate(1.0, (product, next) => product * next);
        IsFortranOrder = FortranEntry().IsMatch(header);
        DataOffset = start.Length + size.Length + headerBytes;
        Type = TypeOf(_descriptor);
        if (Type is not null && !(Count * Type.Bytes <= source.Length - DataOffset))
        {
            throw new EndOfStreamException();
        }
    }

    public static ReadOnlySpan<byte> Signature => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public string Name { get; }

    public ByteSource Source { get; }

    public IReadOnlyList<long> Shape { get; }

    public double Count { get; }

    public bool IsFortranOrder { get; }

    public long DataOffset { get; }

    /// <summary>The type of its values, or null if they are not real numbers.</summary>
    public NumberType? Type { get; }

    /// <summary>Whether it holds Python objects, which are stored as a pickle.</summary>
    public bool IsPickle => _descriptor is [_, 'O', ..];

    public string ShapeText => string.Join('×', Shape);

    /// <summary>Returns its value if it holds one number.</summary>
    public double? ReadScalar()
    {
        if (Type is null || Count != 1)
        {
            return null;
        }

        using ByteReader reader = Source.Open();
        double[] value = new double[1];
        Type.Convert(reader.Fields(DataOffset, Type.Bytes).Bytes, value);
        return value[0];
    }

    /// <summary>Returns its values if it holds a few texts, as bytes or as UTF-32.</summary>
    public string[]? ReadTexts()
    {
        if (_descriptor is not [var order, ('U' or 'S') and var kind, .. var digits] || HeaderValues.Integer(digits) is not (> 0 and long letters))
        {
            return null;
        }

        long width = kind == 'U' ? letters * sizeof(int) : letters;
        if (!(Count >= 1 && Count * width <= MaxTextBytes))
        {
            return null;
        }

        using ByteReader reader = Source.Open();
        UTF32Encoding wide = new(bigEndian: order == '>', byteOrderMark: false);
        return
        [
            .. reader
                .Fields(DataOffset, (long)Count * width)
                .Rows((int)width)
                .Select(row => kind == 'U' ? wide.GetString(row.Bytes).TrimEnd('\0').Trim() : row.Text(0, row.Length)),
        ];
    }

    private static NumberType? TypeOf(string descriptor)
    {
        NumberType? type = descriptor.TrimStart('<', '>', '|', '=') switch
        {
            "i1" => NumberType.Of<sbyte>(),
            "u1" => NumberType.Of<byte>(),
            "i2" => NumberType.Of<short>(),
            "u2" => NumberType.Of<ushort>(),
            "i4" => NumberType.Of<int>(),
            "u4" => NumberType.Of<uint>(),
            "i8" => NumberType.Of<long>(),
            "u8" => NumberType.Of<ulong>(),
            "f2" => NumberType.Of<Half>(),
            "f4" => NumberType.Of<float>(),
            "f8" => NumberType.Of<double>(),
            _ => null,
        };
        return descriptor.StartsWith('>') ? type?.BigEndian() : type;
    }

    [GeneratedRegex("""['"]descr['"]\s*:\s*['"](?<type>[^'"]*)""")]
    private static partial Regex DescriptorEntry();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*True""")]
    private static partial Regex FortranEntry();

    // Python 2 wrote an L after a long integer.
    [GeneratedRegex("""['"]shape['"]\s*:\s*\((?>\s*(?<size>[0-9]+)L?\s*,?){0,64}\s*\)""")]
    private static partial Regex ShapeEntry();
}
