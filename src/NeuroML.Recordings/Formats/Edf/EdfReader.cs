namespace NeuroML.Recordings;

/// <summary>Opens EDF, EDF+C, EDF+D, BDF and BDF+.</summary>
/// <remarks>Kemp et al. 1992; Kemp and Olivan 2003.</remarks>
internal static class EdfReader
{
    // The first record begins within a second of the header's time, or within days in a cut from a longer study.
    private const double LongestOriginSeconds = 365 * TimeSpan.SecondsPerDay;

    // Time stamps in milliseconds can be off by up to one.
    private const double StampErrorSeconds = 0.0011;

    public static FileFormat Format { get; } =
        new("EDF, BDF", [".edf", ".bdf", ".rec"], file => EdfHeader.HasSignature(file.Fields()), Open) { EndingKind = EndingKind.Decisive };

    /// <summary>Returns the shortest pause that counts, which is half a sample or more than its time stamps can be off.</summary>
    public static double ShortestPauseSeconds(double sampleRate) => Math.Max(0.5 / sampleRate, StampErrorSeconds);

    private static SignalSource Open(string path, ReadOptions options)
    {
        using FileStream stream = InputFile.Open(path);
        EdfHeader header = new(stream);
        List<string> warnings = [];
        StoredLength length = CountRecords(header, stream.Length - header.DataOffset, options, warnings);
        long records = length.Frames;
        EdfSignal[] signals = UsableSignals(header, warnings);
        double? recordRate = signals.Length > 0 ? 1 / header.RecordSeconds : null;
        foreach (EdfSignal signal in signals)
        {
            Limits.CheckRate(signal.SamplesPerRecord / header.RecordSeconds);
        }

        (List<Annotation> annotations, double[] onsets, double origin) = EdfAnnotations.Read(path, header, records);
        (List<Annotation> triggers, List<double> joins) = BioSemiStatus.Read(stream, header, records);
        string kind = header.Reserved is ['E' or 'B', 'D', 'F', '+', 'C' or 'D', ..] ? header.Reserved[3..5] : "";
        return new SignalSource
        {
            Format = (header.BytesPerSample == 3 ? "BDF" : "EDF") + kind,
            Channels = [.. signals.Select(signal => new SourceChannel(signal.Label, signal.Unit, signal.SamplesPerRecord))],
            Frames = signals.Length > 0 ? records : 0,
            FramesPerSecond = recordRate,
            Read = new EdfSamples(path, header, signals).Read,
            Digital = new SignalSource.DigitalSamples(
                new EdfSamples(path, header, [.. signals.Select(signal => signal with { Gain = 1, Zero = 0 })]).Read,
                [.. signals.Select(signal => new ChannelScale(signal.Gain, signal.Zero))]
            ),
            Resumptions = signals.Length > 0 ? Resumptions(onsets, header, signals, kind == "+D", warnings) : [],
            JoinSeconds = joins,
            Annotations = annotations,
            Triggers = triggers,
            Warnings = warnings,
            Problem = header.Signals.All(signal => signal.IsAnnotations)
                ? "it holds annotations only, and no signals. Use the recording that it describes."
                : length.Problem,
            StartTime = Math.Abs(origin) < LongestOriginSeconds ? header.StartTime?.AddSeconds(origin) : null,
            IsSimulated = header.IsSimulated,
            IsOwnOutput = header.IsOwnOutput,
        };
    }

    private static StoredLength CountRecords(EdfHeader header, long bytes, ReadOptions options, List<string> warnings)
    {
        if (header.RecordBytes is 0 or > Limits.RecordBytes)
        {
            throw new InvalidDataException(
                Say($"its header is damaged: it claims records of {header.RecordBytes:N0} bytes. Export it again.")
            );
        }

        long whole = bytes / header.RecordBytes;
        if (whole == 0)
        {
            throw new InvalidDataException("the file is cut off before the end of its first record. Copy or export it again.");
        }

        if (header.StatedRecords is null)
        {
            warnings.Add($"its header does not say how many records it has; its size allows {Counted(whole, "whole record")}.");
        }

        return StoredLength.Compare(header.StatedRecords ?? 0, whole, options, warnings, "record");
    }

    private static EdfSignal[] UsableSignals(EdfHeader header, List<string> warnings)
    {
        EdfSignal[] signals = [.. header.Signals.Where(signal => !signal.IsAnnotations)];
        if (signals.Length > 0 && header.RecordSeconds == 0)
        {
            throw new InvalidDataException("its records last 0 s, so its signals have no sample rate. Export it again.");
        }

        EdfSignal[] unusable = Array.FindAll(signals, signal => !signal.HasScale || signal.SamplesPerRecord == 0);
        if (unusable.Length > 0)
        {
            warnings.Add(
                $"left out, since the header gives no valid range or no samples: {Listed(unusable.Select(signal => Quoted(signal.Label)))}."
            );
        }

        return [.. signals.Where(signal => signal.HasScale && signal.SamplesPerRecord > 0)];
    }

    private static List<Resumption> Resumptions(
        double[] onsets,
        EdfHeader header,
        EdfSignal[] signals,
        bool isDiscontinuous,
        List<string> warnings
    )
    {
        List<Resumption> resumptions = [];
        double tolerance = ShortestPauseSeconds(signals.Max(signal => signal.SamplesPerRecord) / header.RecordSeconds);
        bool goesBack = false;
        for (int record = 1; record < onsets.Length; record++)
        {
            double expected = onsets[record - 1] + header.RecordSeconds;
            if (double.IsNaN(onsets[record]))
            {
                onsets[record] = expected;
            }
            else if (Math.Abs(onsets[record] - expected) > tolerance)
            {
                resumptions.Add(new Resumption(record, onsets[record]));
                goesBack |= onsets[record] < expected;
            }
        }

        if (isDiscontinuous || resumptions.Count == 0)
        {
            return resumptions;
        }

        // In a file that calls itself continuous, stamps that go back or jump all the time are the writer's fault, and show no pause.
        if (goesBack || 2 * resumptions.Count > onsets.Length)
        {
            return [];
        }

        warnings.Add($"it is not marked as discontinuous, but is parted at the {Counted(resumptions.Count, "pause")} in its time stamps.");
        return resumptions;
    }
}
