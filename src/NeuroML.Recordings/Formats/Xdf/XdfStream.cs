using System.Xml.Linq;

namespace NeuroML.Recordings;

/// <summary>One stream of an XDF file: its description, where its chunks of samples lie, and its clock.</summary>
internal sealed class XdfStream(XElement info)
{
    public string Name { get; } = info.Text("name") ?? "";

    public string Type { get; } = info.Text("type") ?? "";

    public long ChannelCount { get; } = HeaderValues.Integer(info.Text("channel_count")) ?? 0;

    /// <summary>The rate that the device claims, in Hz. It is 0 for an irregular stream.</summary>
    public double NominalRate { get; } = Math.Max(0, info.Number("nominal_srate") ?? 0);

    public bool HasTexts { get; } = info.Text("channel_format") == "string";

    /// <summary>The type of its values, or null if they are texts or of an unknown type.</summary>
    public NumberType? NumberType { get; } =
        info.Text("channel_format") switch
        {
            "int8" => NumberType.Of<sbyte>(),
            "int16" => NumberType.Of<short>(),
            "int32" => NumberType.Of<int>(),
            "int64" => NumberType.Of<long>(),
            "float32" => NumberType.Of<float>(),
            "double64" => NumberType.Of<double>(),
            _ => null,
        };

    /// <summary>The number of samples that its chunks claim.</summary>
    public double SampleCount { get; set; }

    public XdfClock Clock { get; } = new();

    public bool IsEeg => Type.Equals("EEG", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether its samples are events. Those are texts, or numbers that come at no regular rate.</summary>
    public bool IsMarkers =>
        ChannelCount is > 0 and <= Limits.Channels
        && (HasTexts || (NumberType is not null && NominalRate == 0 && !IsEeg && (ChannelCount == 1 || SaysMarkers)));

    public bool IsSignal => NumberType is not null && !IsMarkers && ChannelCount > 0 && SampleCount > 0;

    private bool SaysMarkers => Type.Contains("marker", StringComparison.OrdinalIgnoreCase);

    public string? Reference => info.Text("desc", "reference", "label");

    public SourceChannel[] DescribeChannels()
    {
        XElement[] described = [.. info.All("desc", "channels", "channel")];
        return
        [
            .. Enumerable
                .Range(0, (int)ChannelCount)
                .Select(index => described.ElementAtOrDefault(index))
                .Select(channel => new SourceChannel(channel.Text("label") ?? channel.Text("name"), channel.Text("unit"), Type: TypeOf(channel))
                {
                    Position = channel.All("location").FirstOrDefault().Point("X", "Y", "Z"),
                }),
        ];
    }

    // Senders fill the type of every channel with the stream's own, or with a word of their own, so EEG is left to the labels.
    private static ChannelType? TypeOf(XElement? channel) =>
        channel.Text("type")?.ToUpperInvariant() switch
        {
            null or "EEG" or "EXG" or "DATA" or "SIGNAL" or "UNKNOWN" => null,
            "TRIGGER" or "MARKER" or "MARKERS" => ChannelType.Trigger,
            var other => BidsSidecars.TypeOf(other),
        };
}
