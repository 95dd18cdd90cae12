namespace NeuroML.Recordings;

/// <summary>Opens a Persyst recording: a .lay header, and a .dat file of samples. Of its patient section, only the test's date is used.</summary>
internal static class PersystReader
{
    private const string Info = "FileInfo";

    private static readonly string[] DateFormats = ["M/d/yyyy", "M/d/yy", "d-M-yyyy", "d-M-yy", "yyyy.M.d", "yyyy-M-d", "yyyy/M/d"];

    public static FileFormat Format { get; } = new("Persyst", [".lay"], file => file.EndsWith(".lay") && file.Mentions($"[{Info}]"), Open);

    private static SignalSource Open(string path, ReadOptions options)
    {
        IniFile layout = new(path, "a Persyst layout");
        if (layout.Lines(Info).Count == 0)
        {
            throw new InvalidDataException("this is not a Persyst layout, or it is damaged: it has no [FileInfo]. Export it again.");
        }

        if (layout[Info, "FileType"] is { } kind && !kind.Equals("Interleaved", StringComparison.OrdinalIgnoreCase))
        {
            throw new InvalidDataException(
                $"it only describes a recording of the type {Quoted(kind)}. Name that recording's own file, or export it as EDF+."
            );
        }

        List<string> warnings = [];
        string data = PartnerFile.Find(path, layout[Info, "File"], [".dat"], warnings)
            ?? throw new InvalidDataException("its .dat file is not beside it. Keep the .lay and .dat files together.");
        ByteSource source = ByteSource.Of(data);
        NumberType type = TypeOf(layout.Count(Info, "DataType") ?? 0);
        long offset = layout.Count(Info, "HeaderLength") ?? 0;
        string?[] labels = ReadLabels(layout, (source.Length - offset) / type.Bytes, warnings);
        long frames = StoredLength.WholeFrames(source.Length - offset, labels.Length * type.Bytes, warnings);
        double rate = Limits.CheckRate(Required(layout, "SamplingRate"));
        SampleBlocks samples = new(SampleBlock.Multiplexed(source, offset, frames, type, labels.Length));
        return new SignalSource
        {
            Format = "Persyst",
            Channels = [.. labels.Select(label => new SourceChannel(label, "uV"))],
            Frames = frames,
            FramesPerSecond = rate,
            Read = ChannelScale.Apply(Required(layout, "Calibration"), labels.Length, samples.Read),
            Resumptions = ReadPauses(layout, rate),
            Marks = [.. ReadComments(layout, rate)],
            Warnings = warnings,
            DataFiles = [data],
            StartTime =
                HeaderValues.Time(layout["Patient", "TestDate"], DateFormats)
                + HeaderValues.Time(layout["Patient", "TestTime"], "H:m:s.FFFFFFF", "H.m.s", "H:m")?.TimeOfDay,
        };
    }

    private static double Required(IniFile layout, string key) =>
        HeaderValues.Number(layout[Info, key]) ?? throw HeaderValues.Damaged($"it has no valid {key}");

    private static NumberType TypeOf(long code) =>
        code switch
        {
            0 => NumberType.Of<short>(),
            7 => NumberType.Of<int>(),
            _ => throw new InvalidDataException(Say($"its DataType is {code}, and NeuroML reads 0 and 7. Export it as EDF+.")),
        };

    // WaveformCount can be wrong where the map of channels is right, so the map wins if it is whole and the data divides by it.
    private static string?[] ReadLabels(IniFile layout, long values, List<string> warnings)
    {
        Dictionary<long, string> mapped = [];
        foreach ((string label, string number) in layout.Entries("ChannelMap"))
        {
            if (HeaderValues.Integer(number) is > 0 and long position)
            {
                mapped.TryAdd(position, label);
            }
        }

        long? stated = layout.Count(Info, "WaveformCount");
        bool isMapWhole = mapped.Count > 0 && mapped.Keys.Max() == mapped.Count && values % mapped.Count == 0;
        long count = isMapWhole ? mapped.Count : stated ?? mapped.Count;
        Limits.RequireChannels(count);
        if (stated is not null && mapped.Count > 0 && stated != mapped.Count)
        {
            warnings.Add(Say($"its WaveformCount is {stated}, and its ChannelMap lists {mapped.Count}. It is read with {count} channels."));
        }

        return [.. Enumerable.Range(1, (int)count).Select(position => mapped.GetValueOrDefault(position))];
    }

    // [SampleTimes] gives the clock at some samples, from any origin and rounded to milliseconds. A clock that counts from midnight
    // starts again each day. Between distant entries, it also drifts against the amplifier's.
    private static List<Resumption> ReadPauses(IniFile layout, double rate)
    {
        const double RoundingSeconds = 0.002;
        const double MaxDrift = 1e-4;
        SortedDictionary<long, double> clock = [];
        foreach ((string sample, string time) in layout.Entries("SampleTimes"))
        {
            if (HeaderValues.Integer(sample) is >= 0 and long frame && HeaderValues.Number(time) is { } seconds)
            {
                clock.TryAdd(frame, seconds);
            }
        }

        List<Resumption> resumptions = [];
        double paused = 0;
        foreach (((long before, double timeBefore), (long frame, double time)) in clock.Zip(clock.Skip(1)))
        {
            double recorded = (frame - before) / rate;
            double jump = time - timeBefore - recorded;
            if (time < timeBefore && timeBefore < TimeSpan.SecondsPerDay && jump < -TimeSpan.SecondsPerDay / 2)
            {
                jump += TimeSpan.SecondsPerDay;
            }

            if (Math.Abs(jump) > Math.Max(RoundingSeconds, 1.5 / rate) + (MaxDrift * recorded))
            {
                paused += Math.Max(0, jump);
                resumptions.Add(new Resumption(frame, (frame / rate) + paused));
            }
        }

        return resumptions;
    }

    // A comment is its onset, its duration, two numbers that are not needed, and a text that may hold commas.
    private static IEnumerable<Mark> ReadComments(IniFile layout, double rate)
    {
        foreach (string line in layout.Lines("Comments"))
        {
            if (line.Split(',', 5) is [var start, var length, _, _, var text] && HeaderValues.Number(start) is { } onset)
            {
                yield return new Mark(onset * rate, Math.Max(0, HeaderValues.Number(length) ?? 0) * rate, text.Trim());
            }
        }
    }
}
