using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;

namespace NeuroML.Recordings;

/// <summary>Writes the three files of BrainVision's Core Data Format 1.0. The samples are 32-bit floats, so no value is rounded.</summary>
internal static class BrainVisionWriter
{
    private const string HeaderTitle = "Brain Vision Data Exchange Header File Version 1.0";
    private const string MarkerTitle = "Brain Vision Data Exchange Marker File, Version 1.0";

    // A text such as `Stimulus/S  1` came from a marker of that type, and becomes one again. Any other text becomes a comment.
    private static readonly string[] MarkerTypes =
    [
        "Stimulus",
        "Response",
        "Comment",
        "Marker",
        "SyncStatus",
        "Bad Interval",
        "DC Correction",
        "Time 0",
        "Scanner",
        "Toggle",
        "Optic",
    ];

    /// <summary>Returns the paths of the data file and the marker file that go with a header.</summary>
    public static string[] PartnersOf(string header) => [Path.ChangeExtension(header, ".eeg"), Path.ChangeExtension(header, ".vmrk")];

    /// <summary>Returns whether a header names NeuroML as its equipment.</summary>
    public static bool IsOwnHeader(string path) =>
        new IniFile(path, BrainVisionReader.HeaderKind)["Comment", "Equipment"] is EdfHeader.OwnMark or EdfHeader.SimulatedMark;

    /// <summary>Adds the files. The format has no pauses, so each segment of the recording must follow the last at once.</summary>
    public static void Write(StagedFiles files, string header, OutputRecording recording)
    {
        string[] partners = PartnersOf(header);
        string dataName = Path.GetFileName(partners[0]);
        files.Add(partners[0], stream => WriteSamples(stream, recording));
        files.Add(partners[1], stream => WriteLines(stream, MarkerLines(recording, dataName)));
        files.Add(header, stream => WriteLines(stream, HeaderLines(recording, dataName, Path.GetFileName(partners[1]))));
    }

    private static void WriteLines(Stream stream, IEnumerable<string> lines) =>
        stream.Write(Encoding.UTF8.GetBytes(string.Concat(lines.Select(line => line + "\r\n"))));

    private static void WriteSamples(Stream stream, OutputRecording recording)
    {
        int channels = recording.Channels.Count;
        float[] frames = [];
        foreach ((int first, int count) in recording.Samples.Chunks())
        {
            Array.Resize(ref frames, count * channels);
            for (int column = 0; column < channels; column++)
            {
                ReadOnlySpan<float> samples = recording.Samples.Read(recording.Channels[column].Row, first, count);
                for (int i = 0; i < count; i++)
                {
                    frames[(i * channels) + column] = samples[i];
                }
            }

            stream.Write(MemoryMarshal.AsBytes(frames.AsSpan()));
        }
    }

    private static List<string> HeaderLines(OutputRecording recording, string dataName, string markerName)
    {
        List<string> lines =
        [
            HeaderTitle,
            "",
            "[Common Infos]",
            "Codepage=UTF-8",
            $"DataFile={dataName}",
            $"MarkerFile={markerName}",
            "DataFormat=BINARY",
            "DataOrientation=MULTIPLEXED",
            Say($"NumberOfChannels={recording.Channels.Count}"),
            Say($"SamplingInterval={1e6 / recording.SampleRate:R}"),
            "",
            "[Binary Infos]",
            "BinaryFormat=IEEE_FLOAT_32",
            "",
            "[Channel Infos]",
            .. ForEachChannel(channel => $"{Field(channel.Label)},{Field(channel.Reference ?? "")},1,{Field(UnitOf(channel))}"),
        ];
        if (recording.Channels.Any(channel => channel.Position is not null))
        {
            lines.AddRange(["", "[Coordinates]", .. ForEachChannel(channel => Coordinates(channel.Position))]);
        }

        return [.. lines, "", "[Comment]", $"Equipment={recording.Equipment}"];

        IEnumerable<string> ForEachChannel(Func<OutputChannel, string> describe) =>
            recording.Channels.Select((channel, index) => Say($"Ch{index + 1}={describe(channel)}"));
    }

    // A blank unit would stand for microvolts.
    private static string UnitOf(OutputChannel channel) =>
        channel.Unit switch
        {
            OutputChannel.Microvolts => "µV",
            "" => "n/a",
            _ => channel.Unit,
        };

    // Theta is the angle from the vertex, and is negative on the left. Phi turns from the axis through the ears toward the nose.
    private static string Coordinates(Vector3? position)
    {
        if (position is not { } point)
        {
            return "0,0,0";
        }

        int side = point.X < 0 ? -1 : 1;
        double theta = double.RadiansToDegrees(side * Math.Acos(Math.Clamp(point.Z, -1, 1)));
        double phi = double.RadiansToDegrees(Math.Atan2(side * point.Y, Math.Abs(point.X)));
        return Say($"1,{theta:0.####},{phi:0.####}");
    }

    private static List<string> MarkerLines(OutputRecording recording, string dataName)
    {
        // The segments' own markers replace those that came with the recording.
        ILookup<bool, Annotation> byIsStart = recording.Annotations.ToLookup(item => item.Text == BrainVisionMarker.NewSegment);
        bool marksFirst = recording.StartTime is not null || byIsStart[true].Any(item => item.OnsetSeconds == 0);
        IEnumerable<Marker> markers = recording
            .Segments.Skip(marksFirst ? 0 : 1)
            .Select(segment => SegmentMarker(segment, recording.StartTime))
            .Concat(byIsStart[false].Select(item => EventMarker(item, recording)))
            .OrderBy(marker => marker.Frame);
        return
        [
            MarkerTitle,
            "",
            "[Common Infos]",
            "Codepage=UTF-8",
            $"DataFile={dataName}",
            "",
            "[Marker Infos]",
            .. markers.Select((marker, index) => Say($"Mk{index + 1}={marker.Line}")),
        ];
    }

    private static Marker SegmentMarker(Segment segment, DateTime? start) =>
        new(BrainVisionMarker.NewSegment, Description: "", segment.Start, Frames: 1, segment.Start == 0 ? start : null);

    private static Marker EventMarker(Annotation annotation, OutputRecording recording)
    {
        long frame = Math.Min((long)Math.Round(annotation.OnsetSeconds * recording.SampleRate), recording.Samples.Length - 1);
        long frames = Math.Max(1, (long)Math.Round(annotation.DurationSeconds * recording.SampleRate));
        string[] parts = annotation.Text.Split('/', 2);
        return MarkerTypes.Contains(parts[0])
            ? new Marker(parts[0], parts.ElementAtOrDefault(1) ?? "", frame, frames)
            : new Marker("Comment", annotation.Text, frame, frames);
    }

    // A line break would begin another entry, and a comma another field.
    private static string Field(string text) =>
        string.Concat(text.ReplaceLineEndings(" ").Select(c => char.IsControl(c) ? ' ' : c)).Replace(",", @"\1", StringComparison.Ordinal);

    private sealed record Marker(string Type, string Description, long Frame, long Frames, DateTime? Date = null)
    {
        public string Line =>
            Say($"{Type},{Field(Description)},{Frame + 1},{Frames},0") + (Date is null ? "" : Say($",{Date:yyyyMMddHHmmssffffff}"));
    }
}
