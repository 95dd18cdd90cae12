namespace NeuroML.Recordings;

/// <summary>Opens EDF, EDF+C, EDF+D, BDF and BDF+.</summary>
/// <remarks>Kemp et al. 1992; Kemp and Olivan 2003.</remarks>
internal static class EdfReader
{
    private const long MaxRecordBytes = 1L << 30;

    public static SignalSource Open(string path, ReadOptions options)
    {
        using FileStream stream = InputFile.Open(path);
        EdfHeader header = new(stream);
        List<string> warnings = [];
        (long records, string? problem) = CountRecords(header, stream.Length - header.DataOffset, options.AllowCutOff, warnings);
        EdfSignal[] signals = UsableSignals(header, warnings);
        double? recordRate = signals.Length > 0 ? 1 / header.RecordSeconds : null;
        Array.ForEach(signals, signal => Limits.CheckRate(signal.SamplesPerRecord / header.RecordSeconds));
        Lazy<(List<Annotation> Annotations, double[] RecordOnsets)> lists = new(() => EdfAnnotations.Read(path, header, records));
        string kind = header.Reserved is ['E' or 'B', 'D', 'F', '+', 'C' or 'D', ..] ? header.Reserved[3..5] : "";
        return new SignalSource
        {
            Format = (header.BytesPerSample == 3 ? "BDF" : "EDF") + kind,
            Channels = [.. signals.Select(signal => new SourceChannel(signal.Label, signal.Unit, signal.SamplesPerRecord))],
            Frames = signals.Length > 0 ? records : 0,
            FramesPerSecond = recordRate,
            Read = new EdfSamples(path, header, signals).Read,
            Digital = (
                new EdfSamples(path, header, [.. signals.Select(signal => signal with { Gain = 1, Zero = 0 })]).Read,
                [.. signals.Select(signal => (signal.Gain, signal.Zero))]
            ),
            Resumptions =
                kind == "+D" && signals.Length > 0
                    ? Resumptions(lists.Value.RecordOnsets, header.RecordSeconds, signals.Max(signal => signal.SamplesPerRecord))
                    : [],
            ReadAnnotations = () => lists.Value.Annotations,
            ReadEvents = () => Triggers(path, header, records),
            Warnings = warnings,
            Problem = header.Signals.All(signal => signal.IsAnnotations)
                ? "it holds annotations only, and no signals. Use the recording that it describes."
                : problem,
            StartTime = header.StartTime,
            IsSimulated = header.IsSimulated,
        };
    }

    private static (long Records, string? Problem) CountRecords(EdfHeader header, long bytes, bool allowCutOff, List<string> warnings)
    {
        if (header.RecordBytes is 0 or > MaxRecordBytes)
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

        if (header.StatedRecords is not { } stated)
        {
            warnings.Add($"its header does not say how many records it has; its size allows {Counted(whole, "whole record")}.");
            return (whole, null);
        }

        if (whole > stated)
        {
            warnings.Add(
                Say($"its header lists {Counted(stated, "record")}, so the {whole - stated:N0} more that its size allows are ignored.")
            );
        }

        if (whole >= stated)
        {
            return (stated, null);
        }

        // A recorder that loses power drops its last records. Losing half is an interrupted copy, and the rest can be had.
        string cut = Say($"the file is cut off: it holds {whole:N0} of the {Counted(stated, "record")} that its header lists.");
        if (2 * whole <= stated && !allowCutOff)
        {
            return (whole, cut + " Copy it again, or use what is left with --allow-cut-off.");
        }

        warnings.Add(cut);
        return (whole, null);
    }

    private static EdfSignal[] UsableSignals(EdfHeader header, List<string> warnings)
    {
        EdfSignal[] signals = [.. header.Signals.Where(signal => !signal.IsAnnotations)];
        if (signals.Length > 0 && header.RecordSeconds == 0)
        {
            throw new InvalidDataException("its records last 0 s, so its signals have no sample rate. Export it again.");
        }

        if (signals.Where(signal => !signal.HasScale || signal.SamplesPerRecord == 0).ToArray() is [_, ..] unusable)
        {
            warnings.Add(
                $"left out, since the header gives no valid range or no samples: {Listed(unusable.Select(signal => Quoted(signal.Label)))}."
            );
        }

        return [.. signals.Where(signal => signal.HasScale && signal.SamplesPerRecord > 0)];
    }

    // A pause counts once it has moved the clock by half a sample, or by more than time stamps in milliseconds can.
    private static List<(long, double?)> Resumptions(double[] onsets, double recordSeconds, int samplesPerRecord)
    {
        List<(long, double?)> resumptions = [];
        double tolerance = Math.Max(0.5 * recordSeconds / samplesPerRecord, 0.0011);
        for (int record = 1; record < onsets.Length; record++)
        {
            if (double.IsNaN(onsets[record]))
            {
                onsets[record] = onsets[record - 1] + recordSeconds;
            }
            else if (Math.Abs(onsets[record] - onsets[record - 1] - recordSeconds) > tolerance)
            {
                resumptions.Add((record, onsets[record]));
            }
        }

        return resumptions;
    }

    // BioSemi's Status channel holds trigger codes in its low 16 digital bits, whatever unit and range it declares.
    private static List<Annotation> Triggers(string path, EdfHeader header, long records)
    {
        List<Annotation> triggers = [];
        EdfSignal? signal = header.Signals.FirstOrDefault(signal => signal.Label.Equals("Status", StringComparison.OrdinalIgnoreCase));
        if (signal is null || header.BytesPerSample != 3)
        {
            return triggers;
        }

        EdfSamples digital = new(path, header, [signal with { Gain = 1, Zero = 0 }]);
        float[] block = new float[1 << 16];
        int? before = null;
        for (long first = 0, total = records * signal.SamplesPerRecord; first < total; first += block.Length)
        {
            Span<float> values = block.AsSpan(0, (int)Math.Min(block.Length, total - first));
            digital.Read([new(0, 1)], first, values);
            for (int i = 0; i < values.Length; i++)
            {
                int code = (int)values[i] & 0xFFFF;
                if (before is not null && code != before && code != 0)
                {
                    triggers.Add(new Annotation((first + i) * header.RecordSeconds / signal.SamplesPerRecord, 0, Say($"Status {code}")));
                }

                before = code;
            }
        }

        return triggers;
    }
}
