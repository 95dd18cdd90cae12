namespace NeuroML.Recordings;

/// <summary>Opens Neuroscan's continuous files.</summary>
/// <remarks>paulbourke.net/dataformats/eeg describes the SETUP and ELECTLOC structures, whose offsets are used here.</remarks>
internal static class CntReader
{
    private const int SetupBytes = 900;
    private const int ElectrodeBytes = 75;
    private const double CountsPerUnit = 204.8;
    private const int BlockedContinuousType = 3;

    public static FileFormat Format { get; } = new("Neuroscan CNT", [".cnt"], Recognizes, Open);

    // Neuroscan's files of epochs and of averages have the same header.
    private static bool Recognizes(FileProbe file) =>
        file.Head.StartsWith("Version 3.0\0"u8) && !file.EndsWith(".eeg") && !file.EndsWith(".avg");

    private static SignalSource Open(string path, ReadOptions options)
    {
        ByteSource source = ByteSource.Of(path);
        using ByteReader reader = source.Open();
        BinaryFields setup = reader.Fields(0, SetupBytes);
        int channels = setup.UInt16(370);
        Limits.RequireChannels(channels);
        double rate = Limits.CheckRate(setup.UInt16(376));
        BinaryFields[] electrodes = [.. reader.Fields(SetupBytes, channels * ElectrodeBytes).Rows(ElectrodeBytes)];

        List<string> warnings = [];
        long start = SetupBytes + (channels * ElectrodeBytes);
        long statedFrames = setup.Int32(864);
        long statedEnd = setup.UInt32(886);
        long? table = CntEvents.FindTable(reader, statedEnd, start);
        long end = table ?? (statedEnd > start && source.Length <= uint.MaxValue ? Math.Min(statedEnd, source.Length) : source.Length);
        CntLayout layout = CntLayout.Infer(
            reader.Fields(start, Math.Min(end - start, CntLayout.ProbeBytes)),
            CntLayout.Candidates(channels, setup.Int32(894), statedFrames, end - start),
            expectsBlocks: setup.Byte(885) == BlockedContinuousType
        );

        // The event table shows where the samples end, so with it a count that is too large is only a wrong count.
        long held = layout.FramesIn(end - start);
        if (table is null)
        {
            warnings.Add("its event table is missing, so its events are unknown.");
            statedFrames = statedFrames > 0 ? statedFrames : layout.FramesIn(statedEnd - start);
        }

        StoredLength length = StoredLength.Compare(table is null ? statedFrames : Math.Min(statedFrames, held), held, options, warnings);
        List<Mark> marks = table is null ? [] : CntEvents.Read(reader, table.Value, start, layout.FrameBytes);
        return new SignalSource
        {
            Format = Say($"Neuroscan CNT ({8 * layout.Type.Bytes}-bit)"),
            Channels = [.. electrodes.Select(electrode => new SourceChannel(electrode.Text(0, 10), "uV") { IsBad = electrode.Byte(14) == 1 })],
            Frames = length.Frames,
            FramesPerSecond = rate,
            Read = ChannelScale.Apply([.. electrodes.Select(ScaleOf)], layout.Reader(source, start, length.Frames)),
            Resumptions = [.. marks.Where(mark => mark.Text == CntEvents.RestartText).Select(mark => new Resumption((long)mark.Frame))],
            Marks = marks,
            Warnings = warnings,
            Problem = length.Problem,
            StartTime = HeaderValues.Time($"{setup.Text(225, 10)} {setup.Text(235, 12)}", "M/d/yy H:m:s", "d/M/yy H:m:s", "M/d/yyyy H:m:s"),
        };
    }

    private static ChannelScale ScaleOf(BinaryFields electrode)
    {
        double sensitivity = electrode.Single(59);
        double calibration = electrode.Single(71);
        return ChannelScale.Around(baseline: electrode.Int16(47), sensitivity * calibration / CountsPerUnit);
    }
}
