namespace NeuroML.Recordings;

/// <summary>A line of a .vmrk file.</summary>
/// <param name="Mark">Its position, its length, and its type and description as one text.</param>
/// <param name="Date">The date of a marker that begins a segment, which may be blank. It is null for any other marker.</param>
internal sealed record BrainVisionMarker(Mark Mark, string? Date)
{
    public const string NewSegment = "New Segment";

    /// <summary>Six digits of microseconds follow the seconds.</summary>
    public const string DateFormat = "yyyyMMddHHmmssffffff";

    private const string ShortDateFormat = "yyyyMMddHHmmss";

    public DateTime? Time => ParseDate(DateFormat) ?? ParseDate(ShortDateFormat);

    public static BrainVisionMarker[] ReadAll(string path) =>
        [.. new IniFile(path, BrainVisionReader.HeaderKind).Entries("Marker Infos").Select(entry => Parse(entry.Value)).OfType<BrainVisionMarker>()];

    // The fields are the type, the description, the position from 1, the size, the channel and the date.
    private static BrainVisionMarker? Parse(string line)
    {
        string[] fields = BrainVisionReader.Fields(line, 6);
        if (HeaderValues.Number(fields[2]) is not { } position)
        {
            return null;
        }

        string text = string.Join('/', fields[..2].Where(part => part.Length > 0));
        return new BrainVisionMarker(
            Mark.Lasting(Math.Max(0, position - 1), HeaderValues.Number(fields[3]) ?? 0, text),
            fields[0].Equals(NewSegment, StringComparison.OrdinalIgnoreCase) ? fields[5] : null
        );
    }

    private DateTime? ParseDate(string format) => Date?.Length >= format.Length ? HeaderValues.Time(Date[..format.Length], format) : null;
}
