using static NeuroML.Recordings.Hdf5File;

namespace NeuroML.Recordings;

/// <summary>A group or a dataset, as the messages in its header describe it.</summary>
internal sealed class Hdf5Object(Hdf5File file, long address)
{
    private const int Dataspace = 1;
    private const int LinkInfo = 2;
    private const int Datatype = 3;
    private const int Layout = 8;
    private const int Filters = 11;
    private const int Attribute = 12;
    private const int SymbolTable = 17;

    private readonly List<(int Type, byte[] Body)> _messages = file.Messages(address);

    /// <summary>A group's members, or null for a dataset.</summary>
    public List<(string Name, long Address)>? Members
    {
        get
        {
            RequireKnown(Find(LinkInfo) is null);
            return Find(SymbolTable) is { } table ? file.Members(table) : null;
        }
    }

    /// <summary>A dataset's sizes, of which the one that changes slowest comes first.</summary>
    public long[] Dimensions
    {
        get
        {
            if (Find(Dataspace) is not { } space)
            {
                return [];
            }

            int rank = (int)Field(space, 1, 1);
            int first = space[0] == 1 ? 8 : 4;
            return [.. Enumerable.Range(0, rank).Select(d => Field(space, first + (8 * d), 8))];
        }
    }

    public double Count => Dimensions.Aggregate(1.0, (product, size) => product * Math.Max(0, size));

    public bool HoldsReferences => Find(Datatype) is { } type && (Field(type, 0, 1) & 15) == 7;

    /// <summary>The type of its real numbers or of its references, which are addresses. It is null for other content.</summary>
    public NumberType? NumberType
    {
        get
        {
            byte[] type = Find(Datatype) ?? new byte[8];
            NumberType? number = (Field(type, 0, 1) & 15, Field(type, 4, 4), Signed: (type[1] & 8) != 0) switch
            {
                (1, 8, _) => NumberType.Of<double>(),
                (1, 4, _) => NumberType.Of<float>(),
                (0 or 7, 8, _) => NumberType.Of<long>(),
                (0, 4, var signed) => signed ? NumberType.Of<int>() : NumberType.Of<uint>(),
                (0, 2, var signed) => signed ? NumberType.Of<short>() : NumberType.Of<ushort>(),
                (0, 1, var signed) => signed ? NumberType.Of<sbyte>() : NumberType.Of<byte>(),
                _ => null,
            };
            return (type[1] & 1) == 0 ? number : number?.BigEndian();
        }
    }

    /// <summary>An attribute's bytes as text, or null if there is no such attribute.</summary>
    public string? this[string attribute] =>
        _messages
            .Where(message => message.Type == Attribute)
            .Select(message =>
            {
                byte[] body = message.Body;
                int Size(int field) => (int)Field(body, field, 2) is var size && body[0] == 1 ? (size + 7) / 8 * 8 : size;
                int name = Field(body, 0, 1) == 3 ? 9 : 8;
                int value = name + Size(2) + Size(4) + Size(6);
                Require(value <= body.Length);
                return Text(body.AsSpan(name, Size(2))) == attribute ? Text(body.AsSpan(value)) : null;
            })
            .FirstOrDefault(text => text is not null);

    /// <summary>Checks that the file holds all the values, and returns the way to read them once it has been closed.</summary>
    public Func<ValueReader> Values(string path)
    {
        byte[] layout = Find(Layout) ?? [];
        NumberType type = NumberType!;
        double count = Count;
        RequireKnown(Field(layout, 0, 1) == 3 && Field(layout, 1, 1) <= 2);
        if (layout[1] == 0)
        {
            Require(4 + (count * type.Bytes) <= layout.Length);
            return () => new BinaryValues(new MemoryStream(layout), 4, type, (long)count);
        }

        if (layout[1] == 1)
        {
            long offset = file.Locate(Field(layout, 2, 8), count * type.Bytes);
            return () => new BinaryValues(InputFile.Open(path), offset, type, (long)count);
        }

        long[] sizes = Dimensions;
        Hdf5Chunks.Index index = new(
            file,
            Field(layout, 3, 8),
            sizes,
            [.. sizes.Select((_, d) => Field(layout, 11 + (4 * d), 4))],
            type,
            FilterIds()
        );
        return () => new Hdf5Chunks(path, index);
    }

    private static string Text(ReadOnlySpan<byte> bytes) => TextDecoding.Lenient(bytes).Split('\0')[0];

    private byte[]? Find(int type) => _messages.Find(message => message.Type == type).Body;

    private int[] FilterIds()
    {
        byte[] pipeline = Find(Filters) ?? [1, 0];
        int[] ids = new int[Field(pipeline, 1, 1)];
        RequireKnown(pipeline[0] == 1);
        for (int i = 0, at = 8; i < ids.Length; i++)
        {
            ids[i] = (int)Field(pipeline, at, 2);
            at += 8 + (int)Field(pipeline, at + 2, 2) + (((int)Field(pipeline, at + 6, 2) + 1) / 2 * 8);
        }

        return ids;
    }
}
