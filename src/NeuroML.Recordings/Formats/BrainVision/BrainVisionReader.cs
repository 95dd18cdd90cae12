using System.Globalization;

namespace NeuroML.Recordings;

/// <summary>Opens a BrainVision recording: a .vhdr header, a data file of binary numbers or text, and a .vmrk file of markers.</summary>
internal static class BrainVisionReader
{
    private const string Common = "Common Infos";
    private const string Binary = "Binary Infos";
    private const string NewSegment = "New Segment";

    public static SignalSource Open(string path)
    {
        BrainVisionIni header = new(path);
        long count = header.Count(Common, "NumberOfChannels") is > 0 and long stated
            ? stated
            : throw new InvalidDataException(
                "this is not a BrainVision header, or it is damaged: it has no NumberOfChannels. Export it again."
            );
        Limits.CheckChannels(count);
        if (header[Common, "DataType"] is { } kind && !kind.Equals("TIMEDOMAIN", StringComparison.OrdinalIgnoreCase))
        {
            throw new InvalidDataException($"it holds {Quoted(kind)} data, not samples in time. Export the raw recording.");
        }

        List<string> warnings = [];
        string[][] channels = ReadChannels(header, (int)count);
        double[] resolutions =
        [
            .. channels.Select(fields =>
                fields[2].Length == 0
                    ? 1
                    : BrainVisionIni.Parse(fields[2])
                        ?? throw new InvalidDataException(
                            $"its header is damaged: the resolution of {Quoted(fields[0])} is {Quoted(fields[2])}. Export it again."
                        )
            ),
        ];
        string data = PartnerFile.Find(path, header[Common, "DataFile"], [".eeg", ".dat"], warnings)
            ?? throw new InvalidDataException(
                $"its data file {Quoted(header[Common, "DataFile"] ?? "")} is not beside it. Keep the .vhdr, .eeg and .vmrk files together."
            );
        StoredMatrix matrix = OpenMatrix(header, data, (int)count, warnings);
        string? markerFile = PartnerFile.Find(path, header[Common, "MarkerFile"], [".vmrk"], warnings);
        (Mark Mark, string? Date)[] markers = markerFile is null ? [] : ReadMarkers(markerFile);
        if (markerFile is null && header[Common, "MarkerFile"] is not null)
        {
            warnings.Add("its marker file is not beside it, so its markers and any pauses are unknown.");
        }

        if (matrix.Frames > 0 && markers.Count(marker => marker.Mark.Frame >= matrix.Frames) is > 0 and var late)
        {
            warnings.Add(Say($"{late} of its markers lie beyond its last sample."));
        }

        return new SignalSource
        {
            Format = "BrainVision",
            Channels =
            [
                .. channels.Select(fields => new SourceChannel(
                    fields[0].Length > 0 ? fields[0] : null,
                    fields[3].Length > 0 ? fields[3] : "uV"
                )
                {
                    Reference = fields[1],
                }),
            ],
            Frames = matrix.Frames,
            FramesPerSecond = BrainVisionIni.Parse(header[Common, "SamplingInterval"]) is { } microseconds
                ? Limits.CheckRate(1e6 / microseconds)
                : null,
            Read = (picked, first, output) =>
                matrix.Read(
                    [.. picked.Select(channel => channel with { Gain = channel.Gain * resolutions[channel.Index] })],
                    first,
                    output
                ),
            Resumptions =
            [
                .. markers
                    .Where(marker => marker.Date is not null)
                    .Select(marker => (long)marker.Mark.Frame)
                    .Concat(SegmentStarts(header, matrix.Frames))
                    .Select(frame => (frame, (double?)null)),
            ],
            Marks = [.. markers.Select(marker => marker.Mark)],
            Reference = channels.Select(fields => fields[1]).Distinct().ToArray() is [{ Length: > 0 } shared] ? shared : null,
            Warnings = warnings,
            DataFiles = markerFile is null ? [data] : [data, markerFile],
            StartTime = ParseDate(markers.FirstOrDefault(marker => marker.Date is not null).Date ?? ""),
        };
    }

    // Six digits of microseconds follow the seconds.
    private static DateTime? ParseDate(string date)
    {
        string[] formats = ["yyyyMMddHHmmssffffff", "yyyyMMddHHmmss"];
        foreach (string format in formats.Where(format => format.Length <= date.Length))
        {
            if (DateTime.TryParseExact(date[..format.Length], format, CultureInfo.InvariantCulture, default, out DateTime start))
            {
                return start;
            }
        }

        return null;
    }

    // Each channel's name, reference, resolution and unit.
    private static string[][] ReadChannels(BrainVisionIni header, int count)
    {
        ILookup<string, string> entries = header
            .Entries("Channel Infos")
            .ToLookup(entry => entry.Key, entry => entry.Value, StringComparer.OrdinalIgnoreCase);
        if (
            entries.Count > 0
            && (entries.Contains(Say($"Ch{count + 1}")) || Enumerable.Range(1, count).Any(c => !entries.Contains(Say($"Ch{c}"))))
        )
        {
            throw new InvalidDataException(
                Say($"its header is damaged: NumberOfChannels is {count}, and its list of channels does not match. Export it again.")
            );
        }

        return [.. Enumerable.Range(1, count).Select(c => BrainVisionIni.Fields(entries[Say($"Ch{c}")].FirstOrDefault() + ",,,"))];
    }

    private static StoredMatrix OpenMatrix(BrainVisionIni header, string data, int channels, List<string> warnings)
    {
        bool multiplexed = !Choice(header, Common, "DataOrientation", "MULTIPLEXED", "VECTORIZED").StartsWith('V');
        (Func<ValueReader> open, long values, bool whole) =
            Choice(header, Common, "DataFormat", "BINARY", "ASCII") == "ASCII"
                ? BrainVisionText.Measure(header, data, channels, multiplexed)
                : MeasureBinary(header, data);
        long frames = values / channels;
        if (!whole || values % channels != 0)
        {
            // Where each channel follows the last, a wrong length would shift every channel but the first.
            warnings.Add(
                multiplexed
                    ? "its data file is cut off inside a sample. The whole samples are read."
                    : throw new InvalidDataException(
                        "its data file is cut off: its size does not divide among the channels. Copy or export it again."
                    )
            );
        }

        if (header.Count(Common, "DataPoints") is > 0 and long stated && stated != frames)
        {
            warnings.Add(
                Say($"its header lists {Counted(stated, "sample")}, and its data file holds {frames:N0}, which are read.")
                    + (multiplexed ? "" : " If the file was cut off, its channels are mixed up.")
            );
        }

        return new StoredMatrix(open, channels, frames, multiplexed);
    }

    private static (Func<ValueReader>, long, bool) MeasureBinary(BrainVisionIni header, string data)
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
        return (
            () => new BinaryValues(InputFile.Open(data), offset, type, bytes / type.Bytes),
            bytes / type.Bytes,
            bytes % type.Bytes == 0
        );
    }

    // The first choice is the default.
    private static string Choice(BrainVisionIni header, string section, string key, params string[] choices) =>
        (header[section, key] ?? choices[0]).ToUpperInvariant() is var value && choices.Contains(value)
            ? value
            : throw new InvalidDataException(
                $"its {key} is {Quoted(value)}, and NeuroML reads {Listed(choices)}. Export it again as one of those."
            );

    // A date, which may be blank, comes with the markers that begin a segment and with no others.
    private static (Mark, string?)[] ReadMarkers(string path) =>
        [
            .. new BrainVisionIni(path)
                .Entries("Marker Infos")
                .Select(entry => BrainVisionIni.Fields(entry.Value + ",,,,,"))
                .Where(fields => BrainVisionIni.Parse(fields[2]) is not null)
                .Select(fields =>
                    (
                        new Mark(
                            Math.Max(0, BrainVisionIni.Parse(fields[2])!.Value - 1),
                            BrainVisionIni.Parse(fields[3]) is > 1 and double size ? size : 0,
                            string.Join('/', fields[..2].Where(text => text.Length > 0))
                        ),
                        fields[0].Equals(NewSegment, StringComparison.OrdinalIgnoreCase) ? fields[5] : null
                    )
                ),
        ];

    // A segmented export is cut evenly, whether or not its markers came along.
    private static IEnumerable<long> SegmentStarts(BrainVisionIni header, long frames) =>
        header[Common, "SegmentationType"]?.ToUpperInvariant() == "MARKERBASED"
        && header.Count(Common, "SegmentDataPoints") is > 0 and long length
            ? Limits.Cuts(frames, length)
            : [];
}
