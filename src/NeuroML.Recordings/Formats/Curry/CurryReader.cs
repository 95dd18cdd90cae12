namespace NeuroML.Recordings;

/// <summary>Opens a Curry recording: a .cdt file with its .dpa or .dpo, or an older .dat file with its .dap and .rs3.</summary>
internal static class CurryReader
{
    // Nothing but this id shows that the samples are compressed.
    private const string CompressedGuid = "{2912E8D8-F5C8-4E25-A8E7-A1385967DA09}";

    public static FileFormat Format { get; } =
        new("Curry", [".cdt", ".dat"], Recognizes, Open) { EndingKind = EndingKind.Shared };

    private static bool Recognizes(FileProbe file) => file.EndsWith(".cdt") || (file.EndsWith(".dat") && file.HasPartner(".dap"));

    private static SignalSource Open(string path, ReadOptions options)
    {
        string parameterFile = Partner(path, ".cdt.dpa", ".cdt.dpo", ".dap")
            ?? throw new InvalidDataException("its parameter file (.cdt.dpa or .cdt.dpo) is not beside it. Keep Curry's files together.");
        CurryParameters parameters = new(parameterFile);
        RequireReadable(parameters);
        long count = parameters.Integer("NumChannels") ?? 0;
        Limits.RequireChannels(count);

        List<string> warnings = [];
        string? labelFile = path.EndsWith(".dat", StringComparison.OrdinalIgnoreCase) ? Partner(path, ".rs3") : null;
        string? eventFile = Partner(path, ".cdt.cef", ".cdt.ceo", ".cef", ".ceo");
        long epochs = Math.Max(1, parameters.Integer("NumTrials") ?? 1);
        Limits.CheckSegments(epochs);
        long epochFrames = Math.Clamp(parameters.Integer("NumSamples") ?? 0, 0, long.MaxValue / epochs);
        (SignalSource.Reader read, long held) = OpenSamples(path, parameters, (int)count, epochs * epochFrames, warnings);
        StoredLength length = StoredLength.Compare(epochs * epochFrames, held, options, warnings);
        long[] epochStarts = epochs > 1 && epochFrames > 0 ? [0, .. Limits.Cuts(length.Frames, epochFrames)] : [];
        return new SignalSource
        {
            Format = "Curry",
            Channels = CurryChannels.Read(parameters, labelFile is null ? parameters : new CurryParameters(labelFile), (int)count),
            Frames = length.Frames,
            FramesPerSecond = ReadRate(parameters),
            Read = read,
            Resumptions = [.. epochStarts.Select(frame => new Resumption(frame))],
            Marks = eventFile is null ? [] : [.. ReadEvents(new CurryParameters(eventFile))],
            EventMarks = [.. epochStarts.Zip(parameters.List("EPOCH_LABELS"), (frame, label) => new Mark(frame, epochFrames, label))],
            Warnings = warnings,
            Problem = length.Problem,
            DataFiles = [.. new[] { parameterFile, labelFile, eventFile }.OfType<string>()],
            StartTime = HeaderValues.Time(Start("Year"), Start("Month"), Start("Day"), Start("Hour"), Start("Min"), Start("Sec"), Start("Millisec")),
        };

        long Start(string part) => parameters.Integer("Start" + part) ?? 0;
    }

    private static string? Partner(string path, params string[] endings)
    {
        // A recording in the older layout may stand beside its namesake in the newer one.
        bool isNewer = path.EndsWith(".cdt", StringComparison.OrdinalIgnoreCase);
        return endings
            .Where(ending => ending.StartsWith(".cdt", StringComparison.Ordinal) == isNewer)
            .Select(ending => PartnerFile.Namesake(path, ending))
            .FirstOrDefault(partner => partner is not null);
    }

    private static void RequireReadable(CurryParameters parameters)
    {
        if (CompressedGuid.Equals(parameters["DataGuid"], StringComparison.OrdinalIgnoreCase))
        {
            throw new InvalidDataException("its samples are compressed by Curry's own method. Save it from Curry in the raw float format.");
        }

        if (parameters.Integer("FrequencyDomain") > 0)
        {
            throw new InvalidDataException("it holds spectra, not samples in time. Export the raw recording.");
        }
    }

    private static double ReadRate(CurryParameters parameters)
    {
        double stated = HeaderValues.Number(parameters["SampleFreqHz"]) ?? 0;
        return Limits.CheckRate(stated > 0 ? stated : 1e6 / (HeaderValues.Number(parameters["SampleTimeUsec"]) ?? 0));
    }

    private static (SignalSource.Reader Read, long Frames) OpenSamples(
        string path,
        CurryParameters parameters,
        int channels,
        long statedFrames,
        List<string> warnings
    )
    {
        bool isMultiplexed = parameters["DataSampOrder"]?.ToUpperInvariant() is not ("CHAN" or "1");
        string format = parameters["DataFormat"]?.ToUpperInvariant() ?? "";
        if (format is "ASCII" or "1")
        {
            TextNumbers.Layout layout = new(Skipped("NumLinesSkip"), Skipped("NumColumnsSkip"), channels, isMultiplexed);
            StoredValues text = TextNumbers.Measure(path, layout);
            return (new StoredMatrix(text.Open, channels, text.Count / channels, isMultiplexed).Read, text.Count / channels);
        }

        if (format is not ("FLOAT" or "6"))
        {
            throw new InvalidDataException($"its DataFormat is {Quoted(format)}. Save it from Curry in the raw float format.");
        }

        ByteSource source = ByteSource.Of(path);
        NumberType type = parameters["DataByteOrder"] == "MOTOROLA" ? NumberType.Of<float>().BigEndian() : NumberType.Of<float>();
        long held = StoredLength.WholeFrames(source.Length, channels * type.Bytes, warnings);
        if (isMultiplexed)
        {
            return (new SampleBlocks(SampleBlock.Multiplexed(source, 0, held, type, channels)).Read, held);
        }

        // Where each channel follows the last, a cut takes whole channels.
        if (held < statedFrames)
        {
            throw new EndOfStreamException();
        }

        return (new SampleBlocks(SampleBlock.ByChannel(source, 0, statedFrames > 0 ? statedFrames : held, type)).Read, held);

        long Skipped(string key) => Math.Max(0, parameters.Integer(key) ?? 0);
    }

    // A row holds the event's sample first, its type third, and the samples at which it starts and stops fifth and sixth.
    private static IEnumerable<Mark> ReadEvents(CurryParameters events)
    {
        IReadOnlyList<string> remarks = events.List("REMARK_LIST");
        foreach ((int index, double?[] row) in events.Table("NUMBER_LIST").Index())
        {
            if (row is [{ } frame, _, { } type, ..])
            {
                string? remark = remarks.ElementAtOrDefault(index);
                double frames = (row.ElementAtOrDefault(5) - frame) ?? 0;
                yield return Mark.Lasting(frame, frames, string.IsNullOrEmpty(remark) ? Say($"{type}") : remark);
            }
        }
    }
}
