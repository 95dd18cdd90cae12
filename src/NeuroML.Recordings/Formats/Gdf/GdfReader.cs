namespace NeuroML.Recordings;

/// <summary>Opens GDF 1 and GDF 2.</summary>
/// <remarks>Schlögl 2006, "GDF - a general dataformat for biosignals", arXiv cs/0608052.</remarks>
internal static class GdfReader
{
    public static FileFormat Format { get; } = new("GDF", [".gdf"], file => GdfHeader.HasSignature(file.Head), Open);

    private static SignalSource Open(string path, ReadOptions options)
    {
        ByteSource source = ByteSource.Of(path);
        using ByteReader reader = source.Open();
        GdfHeader header = new(reader);
        List<string> warnings = [];
        GdfSignal[] signals = [.. header.Signals.Where(signal => signal.IsUsable)];
        if (signals.Length == 0)
        {
            throw new InvalidDataException("it holds events only, or no signal with a valid range. Use the recording itself.");
        }

        if (signals.Length < header.Signals.Count)
        {
            IEnumerable<string> unusable = header.Signals.Where(signal => !signal.IsUsable).Select(signal => Quoted(signal.Channel.Label!));
            warnings.Add($"left out, since the header gives no valid range or no samples: {Listed(unusable)}.");
        }

        double fastestRate = signals.Max(signal => Limits.CheckRate(signal.Slot.Samples * header.RecordsPerSecond));
        long held = (source.Length - header.DataOffset) / header.RecordBytes;

        // The event table follows the records, so room for more of them is no fault.
        bool hasAllRecords = header.StatedRecords >= 0 && header.StatedRecords <= held;
        StoredLength length = hasAllRecords
            ? new StoredLength(header.StatedRecords, null)
            : StoredLength.Compare(header.StatedRecords, held, options, warnings, "record");
        if (header.StatedRecords < 0)
        {
            warnings.Add($"its header does not say how many records it has; its size allows {Counted(held, "whole record")}.");
        }

        long tableOffset = hasAllRecords ? header.DataOffset + (length.Frames * header.RecordBytes) : source.Length;
        GdfEvents events = new(reader, tableOffset, header, fastestRate, warnings);
        SampleRecords records = new(source, header.DataOffset, header.RecordBytes, [.. signals.Select(signal => signal.Slot)]);
        return new SignalSource
        {
            Format = Say($"GDF {header.Version:0.00}"),
            Channels = [.. signals.Select(signal => signal.Channel)],
            Frames = length.Frames,
            FramesPerSecond = header.RecordsPerSecond,
            Read = ChannelScale.Apply([.. signals.Select(signal => signal.Scale)], records.Read),
            Annotations = events.Annotations,
            JoinSeconds = events.JoinSeconds,
            Warnings = warnings,
            Problem = length.Problem,
            StartTime = header.StartTime,
        };
    }
}
