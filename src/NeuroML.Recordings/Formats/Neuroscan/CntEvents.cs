namespace NeuroML.Recordings;

/// <summary>Reads the event table that follows the samples of a CNT file.</summary>
internal static class CntEvents
{
    public const string RestartText = "Start/Stop";

    private const int HeaderBytes = 9;
    private const int SampleNumberedType = 3;

    // The upper half of an event's fourth byte opens and closes a span that the operator rejected.
    private const int Reject = 0xC;
    private const int Accept = 0xD;

    // It also marks where recording was stopped and started again.
    private const int Restart = 0xE;

    /// <summary>Returns the table's offset, or null if there is none. The header keeps only the low 32 bits of it.</summary>
    public static long? FindTable(ByteReader reader, long statedOffset, long dataOffset)
    {
        for (long offset = statedOffset; reader.Holds(offset, HeaderBytes); offset += 1L << 32)
        {
            BinaryFields header = reader.Fields(offset, HeaderBytes);
            int type = header.Byte(0);
            int size = header.Int32(1);
            if (offset >= dataOffset && type is >= 1 and <= 3 && size % RowBytes(type) == 0 && reader.Holds(offset + HeaderBytes, size))
            {
                return offset;
            }
        }

        return null;
    }

    public static List<Mark> Read(ByteReader reader, long tableOffset, long dataOffset, int frameBytes)
    {
        BinaryFields header = reader.Fields(tableOffset, HeaderBytes);
        int type = header.Byte(0);
        List<Mark> marks = [];
        int? openRejection = null;
        foreach (BinaryFields row in reader.Fields(tableOffset + HeaderBytes, header.Int32(1)).Rows(RowBytes(type)))
        {
            long position = row.UInt32(4);
            long frame = type == SampleNumberedType ? position : (position - dataOffset) / frameBytes;
            int state = row.Byte(3) >> 4;
            if (state == Accept && openRejection is { } index)
            {
                marks[index] = Mark.Lasting(marks[index].Frame, frame - marks[index].Frame, "bad block");
                openRejection = null;
            }
            else if (state == Reject)
            {
                openRejection ??= marks.Count;
            }

            marks.Add(new Mark(frame, 0, TextOf(stimulus: row.UInt16(0), key: row.Byte(2), button: row.Byte(3) & 0xF, state)));
        }

        return marks;
    }

    private static int RowBytes(int type) => type == 1 ? 8 : 19;

    private static string TextOf(int stimulus, int key, int button, int state) =>
        (stimulus, key, button, state) switch
        {
            (0, _, > 0, _) => Say($"KeyPad {button}"),
            (0, > 0, _, _) => Say($"KeyBoard {key}"),
            (0, _, _, Reject) => "Reject",
            (0, _, _, Accept) => "Accept",
            (0, _, _, Restart) => RestartText,
            _ => Say($"{stimulus}"),
        };
}
