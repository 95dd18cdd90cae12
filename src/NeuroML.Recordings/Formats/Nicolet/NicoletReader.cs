namespace NeuroML.Recordings;

/// <summary>Opens a Nicolet export: a .data file of multiplexed 16-bit samples, and the .head file that describes it.</summary>
internal static class NicoletReader
{
    private const string HeaderEnding = ".head";

    public static FileFormat Format { get; } =
        new("Nicolet", [".data"], file => file.EndsWith(".data") && file.HasPartner(HeaderEnding), Open) { EndingKind = EndingKind.Shared };

    private static SignalSource Open(string path, ReadOptions options)
    {
        string headerFile = PartnerFile.Namesake(path, HeaderEnding)!;
        IniFile header = new(headerFile, "a Nicolet header");
        string[] labels = header["", "elec_names"]?.Trim('[', ']').Split(',', StringSplitOptions.TrimEntries) ?? [];
        long count = header.Count("", "num_channels") ?? labels.Length;
        Limits.RequireChannels(count);
        if (labels.Length > 0 && labels.Length != count)
        {
            throw HeaderValues.Damaged(Say($"num_channels is {count}, and it names {Counted(labels.Length, "electrode")}"));
        }

        if (header.Count("", "sample_bytes") is { } width and not sizeof(short))
        {
            throw new InvalidDataException($"its samples have {Counted(width, "byte")}, and NeuroML reads those of 2. Export it as EDF+.");
        }

        List<string> warnings = [];
        ByteSource source = ByteSource.Of(path);
        int channels = (int)count;
        long held = StoredLength.WholeFrames(source.Length, channels * sizeof(short), warnings);
        StoredLength length = StoredLength.Compare(header.Count("", "num_samples") ?? 0, held, options, warnings);
        SampleBlocks samples = new(SampleBlock.Multiplexed(source, 0, length.Frames, NumberType.Of<short>(), channels));
        return new SignalSource
        {
            Format = "Nicolet",
            Channels = [.. Enumerable.Range(0, channels).Select(index => new SourceChannel(labels.ElementAtOrDefault(index), "uV"))],
            Frames = length.Frames,
            FramesPerSecond = Limits.CheckRate(Required("sample_freq")),
            Read = ChannelScale.Apply(Required("conversion_factor"), channels, samples.Read),
            Warnings = warnings,
            Problem = length.Problem,
            DataFiles = [headerFile],
            StartTime = HeaderValues.Time(header["", "start_ts"], "yyyy-M-d H:m:s.FFFFFFF"),
        };

        double Required(string key) => HeaderValues.Number(header["", key]) ?? throw HeaderValues.Damaged($"it has no valid {key}");
    }
}
