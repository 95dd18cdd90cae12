using System.Numerics;

namespace NeuroML.Recordings;

/// <summary>Opens a BrainVision recording: a .vhdr header, a data file of binary numbers or text, and a .vmrk file of markers.</summary>
internal static class BrainVisionReader
{
    public const string HeaderKind = "a BrainVision header";

    private const string Common = "Common Infos";
    private const string Binary = "Binary Infos";
    private const string Ascii = "ASCII Infos";

    public static FileFormat Format { get; } = new("BrainVision", [".vhdr"], Recognizes, Open) { EndingKind = EndingKind.Decisive };

    /// <summary>Splits a channel's or a marker's line into at least some fields. A comma within a field is written <c>\1</c>.</summary>
    public static string[] Fields(string? line, int count) =>
        [.. (line + new string(',', count - 1)).Split(',').Select(field => field.Replace(@"\1", ",", StringComparison.Ordinal).Trim())];

    private static bool Recognizes(FileProbe file) => file.Mentions("Data Exchange Header File") && file.Mentions($"[{Common}]");

    private static SignalSource Open(string path, ReadOptions options)
    {
        IniFile header = new(path, HeaderKind);
        int count = CountChannels(header);
        if (header[Common, "DataType"] is { } kind && !kind.Equals("TIMEDOMAIN", StringComparison.OrdinalIgnoreCase))
        {
            throw new InvalidDataException($"it holds {Quoted(kind)} data, not samples in time. Export the raw recording.");
        }

        List<string> warnings = [];
        Channel[] channels = ReadChannels(header, count);
        string data = PartnerFile.Find(path, header[Common, "DataFile"], [".eeg", ".dat"], warnings)
            ?? throw new InvalidDataException(
                $"its data file {Quoted(header[Common, "DataFile"] ?? "")} is not beside it. Keep the .vhdr, .eeg and .vmrk files together."
            );
        StoredMatrix matrix = OpenMatrix(header, data, count, warnings);
        string? markerFile = PartnerFile.Find(path, header[Common, "MarkerFile"], [".vmrk"], warnings);
        BrainVisionMarker[] markers = markerFile is null ? [] : BrainVisionMarker.ReadAll(markerFile);
        if (markerFile is null && header[Common, "MarkerFile"] is not null)
        {
            warnings.Add("its marker file is not beside it, so its markers and any pauses are unknown.");
        }

        int lateMarkers = markers.Count(marker => marker.Mark.Frame >= matrix.Frames);
        if (matrix.Frames > 0 && lateMarkers > 0)
        {
            warnings.Add(Say($"{lateMarkers} of its markers lie beyond its last sample."));
        }

        BrainVisionMarker[] newSegments = Array.FindAll(markers, marker => marker.Date is not null);
        IEnumerable<long> cuts = newSegments.Select(marker => (long)marker.Mark.Frame).Concat(EvenCuts(header, matrix.Frames));
        double? microseconds = HeaderValues.Number(header[Common, "SamplingInterval"]);
        return new SignalSource
        {
            Format = "BrainVision",
            Channels = [.. channels.Select(channel => channel.Source)],
            Frames = matrix.Frames,
            FramesPerSecond = microseconds is null ? null : Limits.CheckRate(1e6 / microseconds.Value),
            Read = ChannelScale.Apply([.. channels.Select(channel => new ChannelScale(channel.Resolution))], matrix.Read),
            Resumptions = [.. cuts.Select(frame => new Resumption(frame))],
            Marks = [.. markers.Select(marker => marker.Mark)],
            Reference = SourceChannel.SharedReference(channels.Select(channel => channel.Source)),
            Warnings = warnings,
            DataFiles = markerFile is null ? [data] : [data, markerFile],
            StartTime = newSegments.FirstOrDefault()?.Time,
            IsSimulated = header["Comment", "Equipment"] == EdfHeader.SimulatedMark,
        };
    }

    private static int CountChannels(IniFile header)
    {
        long count = header.Count(Common, "NumberOfChannels") ?? 0;
        if (count == 0)
        {
            throw new InvalidDataException("this is not a BrainVision header, or it is damaged: it has no NumberOfChannels. Export it again.");
        }

        Limits.CheckChannels(count);
        return (int)count;
    }

    private static Channel[] ReadChannels(IniFile header, int count)
    {
        ILookup<string, string> lines = ByKey("Channel Infos");
        ILookup<string, string> coordinates = ByKey("Coordinates");
        string[] keys = [.. Enumerable.Range(1, count).Select(number => Say($"Ch{number}"))];
        if (lines.Count > 0 && (lines.Contains(Say($"Ch{count + 1}")) || !keys.All(lines.Contains)))
        {
            throw new InvalidDataException(
                Say($"its header is damaged: NumberOfChannels is {count}, and its list of channels does not match. Export it again.")
            );
        }

        return [.. keys.Select(key => ParseChannel(lines[key].FirstOrDefault(), coordinates[key].FirstOrDefault()))];

        ILookup<string, string> ByKey(string section) =>
            header.Entries(section).ToLookup(entry => entry.Key, entry => entry.Value, StringComparer.OrdinalIgnoreCase);
    }

    // The fields are the name, the reference, the resolution and the unit.
    private static Channel ParseChannel(string? line, string? coordinates)
    {
        string[] fields = Fields(line, 4);
        double? resolution = fields[2].Length == 0 ? 1 : HeaderValues.Number(fields[2]);
        if (resolution is null)
        {
            throw new InvalidDataException(
                $"its header is damaged: the resolution of {Quoted(fields[0])} is {Quoted(fields[2])}. Export it again."
            );
        }

        SourceChannel channel = new(fields[0].Length > 0 ? fields[0] : null, fields[3].Length > 0 ? fields[3] : "uV")
        {
            Reference = fields[1],
            Position = ParsePosition(coordinates),
        };
        return new Channel(channel, resolution.Value);
    }

    // The fields are a radius, an angle from the vertex, and an angle from the right ear toward the nose.
    private static Vector3? ParsePosition(string? coordinates) =>
        Array.ConvertAll(Fields(coordinates, 3), HeaderValues.Number) is [> 0 and double radius, { } theta, { } phi, ..]
            ? (float)radius * TenFiveSystem.At(theta, 90 - phi)
            : null;

    private static StoredMatrix OpenMatrix(IniFile header, string data, int channels, List<string> warnings)
    {
        bool isMultiplexed = Choice(header, Common, "DataOrientation", "MULTIPLEXED", "VECTORIZED") == "MULTIPLEXED";
        bool isText = Choice(header, Common, "DataFormat", "BINARY", "ASCII") == "ASCII";
        StoredValues values = isText ? MeasureText(header, data, channels, isMultiplexed) : MeasureBinary(header, data);
        long frames = values.Count / channels;
        if (!values.IsWhole || values.Count % channels != 0)
        {
            // Where each channel follows the last, a wrong length would shift every channel but the first.
            if (!isMultiplexed)
            {
                throw new InvalidDataException(
                    "its data file is cut off: its size does not divide among the channels. Copy or export it again."
                );
            }

            warnings.Add("its data file is cut off inside a sample. The whole samples are read.");
        }

        if (header.Count(Common, "DataPoints") is > 0 and long stated && stated != frames)
        {
            warnings.Add(
                Say($"its header lists {Counted(stated, "sample")}, and its data file holds {frames:N0}, which are read.")
                    + (isMultiplexed ? "" : " If the file was cut off, its channels are mixed up.")
            );
        }

        return new StoredMatrix(values.Open, channels, frames, isMultiplexed);
    }

    private static StoredValues MeasureText(IniFile header, string data, int channels, bool isMultiplexed)
    {
        long skippedLines = header.Count(Ascii, "SkipLines") ?? 0;
        long skippedColumns = header.Count(Ascii, "SkipColumns") ?? 0;
        return TextNumbers.Measure(data, new TextNumbers.Layout(skippedLines, skippedColumns, channels, isMultiplexed));
    }

    private static StoredValues MeasureBinary(IniFile header, string data)
    {
        NumberType type = Choice(header, Binary, "BinaryFormat", "INT_16", "UINT_16", "INT_32", "IEEE_FLOAT_32", "IEEE_FLOAT_64") switch
        {
            "INT_16" => NumberType.Of<short>(),
            "UINT_16" => NumberType.Of<ushort>(),
            "INT_32" => NumberType.Of<int>(),
            "IEEE_FLOAT_32" => NumberType.Of<float>(),
            _ => NumberType.Of<double>(),
        };
        if (header.Count(Binary, "SegmentHeaderSize") > 0 || header.Count(Binary, "ChannelOffset") > 0)
        {
            throw new InvalidDataException(
                "its data file has headers between its segments or channels, which NeuroML does not read. Export it without them."
            );
        }

        type = Choice(header, Binary, "UseBigEndianOrder", "NO", "YES") == "YES" ? type.BigEndian() : type;
        long offset = header.Count(Binary, "DataOffset") ?? 0;
        long bytes = Math.Max(0, InputFile.Length(data) - offset - (header.Count(Binary, "TrailerSize") ?? 0));
        long count = bytes / type.Bytes;
        return new StoredValues(() => new BinaryValues(InputFile.Open(data), offset, type, count), count, bytes % type.Bytes == 0);
    }

    // The first choice is the default.
    private static string Choice(IniFile header, string section, string key, params string[] choices)
    {
        string value = (header[section, key] ?? choices[0]).ToUpperInvariant();
        if (!choices.Contains(value))
        {
            throw new InvalidDataException(
                $"its {key} is {Quoted(value)}, and NeuroML reads {Listed(choices)}. Export it again as one of those."
            );
        }

        return value;
    }

    // A segmented export is cut evenly, whether or not its markers came along.
    private static IEnumerable<long> EvenCuts(IniFile header, long frames)
    {
        bool isSegmented = header[Common, "SegmentationType"]?.ToUpperInvariant() == "MARKERBASED";
        return isSegmented && header.Count(Common, "SegmentDataPoints") is > 0 and long length ? Limits.Cuts(frames, length) : [];
    }

    private sealed record Channel(SourceChannel Source, double Resolution);
}
