namespace NeuroML.Recordings;

/// <summary>The named areas of a TRC header. Its lists have a fixed size, and their unused slots hold zeros or all ones.</summary>
internal sealed class TrcZones(ByteReader reader, BinaryFields header)
{
    public const int Offset = 176;

    private const int Count = 15;
    private const int DescriptorBytes = 16;

    public BinaryFields Required(string name) => Find(name) ?? throw HeaderValues.Damaged($"it has no {name} area");

    /// <summary>Returns where each piece of a recording that was cut begins. A row is its original sample and its sample here.</summary>
    public Resumption[] Pieces(double sampleRate)
    {
        BinaryFields[] pieces = [.. Rows("TRONCA", 8).TakeWhile((row, index) => index == 0 || row.UInt32(4) != 0)];
        double origin = pieces is [var first, ..] && first.UInt32(4) == 0 ? first.UInt32(0) : 0;
        return [.. pieces.Select(row => new Resumption(row.UInt32(4), (row.UInt32(0) - origin) / sampleRate))];
    }

    /// <summary>Returns the triggers, the notes, and the spans of the two kinds of event that an operator can select.</summary>
    public IEnumerable<Mark> Marks()
    {
        const int NoteTextBytes = 40;
        IEnumerable<Mark> triggers = Rows("TRIGGER", 6)
            .Where(row => row.UInt32(0) != 0 || row.UInt16(4) != 0)
            .Select(row => new Mark(row.UInt32(0), 0, Say($"{row.UInt16(4)}")));
        IEnumerable<Mark> notes = Rows("NOTE", sizeof(uint) + NoteTextBytes)
            .TakeWhile(row => row.UInt32(0) != 0)
            .Select(row => new Mark(row.UInt32(0), 0, row.Text(sizeof(uint), NoteTextBytes)));
        return triggers.Concat(notes).Concat(Selections("EVENT A")).Concat(Selections("EVENT B"));
    }

    private IEnumerable<Mark> Selections(string name)
    {
        const int DescriptionBytes = 64;
        if (Find(name) is not { Length: > DescriptionBytes } zone)
        {
            return [];
        }

        string text = zone.Text(0, DescriptionBytes) is { Length: > 0 } description ? description : name;
        return zone.Slice(DescriptionBytes, zone.Length - DescriptionBytes)
            .Rows(8)
            .Where(row => row.UInt32(4) > row.UInt32(0))
            .Select(row => Mark.Lasting(row.UInt32(0), row.UInt32(4) - row.UInt32(0), text));
    }

    private IEnumerable<BinaryFields> Rows(string name, int rowBytes) => Find(name)?.Rows(rowBytes) ?? [];

    private BinaryFields? Find(string name)
    {
        foreach (BinaryFields descriptor in header.Slice(Offset, Count * DescriptorBytes).Rows(DescriptorBytes))
        {
            if (descriptor.Text(0, 8) == name)
            {
                return reader.Fields(descriptor.UInt32(8), descriptor.UInt32(12));
            }
        }

        return null;
    }
}
