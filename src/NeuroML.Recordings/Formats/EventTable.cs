namespace NeuroML.Recordings;

/// <summary>Annotations that stand in a file of their own.</summary>
internal static class EventTable
{
    /// <summary>A table with <c>onset</c> and <c>duration</c> in seconds, as BIDS and MNE write it.</summary>
    public static IEnumerable<Annotation> Read(string path)
    {
        Table table = Table.Read(path, ["onset"]);
        string?[] texts =
        [
            .. ((string[])["trial_type", "event_type", "description", "annotation", "text", "label", "value"]).Select(name =>
                table.Find(name)
            ),
        ];
        return table
            .Rows.Where(row => row["onset"] is not null)
            .Select(row => new Annotation(
                row.Number("onset")!.Value,
                Math.Max(0, row.Number("duration") ?? 0),
                texts.Select(column => row[column]).FirstOrDefault(text => text is not null) ?? "event"
            ));
    }

    /// <summary>Such a table, or an EDF+ file of annotations only.</summary>
    public static IEnumerable<Annotation> ReadAny(string path) =>
        FileFormats.Ending(path) is ".edf" or ".bdf" ? RecordingFile.Open(path).Annotations : Read(path);
}
