namespace NeuroML.Recordings;

/// <summary>Reads the time-stamped annotation lists of EDF+: <c>+onset[0x15 duration] 0x14 text 0x14 … 0x00</c>.</summary>
internal static class EdfAnnotations
{
    private const byte EndOfText = 0x14;
    private const byte Duration = 0x15;

    /// <summary>
    /// Returns the annotations, and each record's start time or NaN. Both count from the first record, which begins <c>Origin</c> seconds
    /// after the time in the header.
    /// </summary>
    public static (List<Annotation> Annotations, double[] RecordOnsets, double Origin) Read(string path, EdfHeader header, long records)
    {
        List<Annotation> annotations = [];
        EdfSignal[] signals = [.. header.Signals.Where(signal => signal.IsAnnotations && signal.SamplesPerRecord > 0)];
        double[] onsets = new double[signals.Length == 0 ? 0 : records];
        using FileStream stream = InputFile.Open(path);
        byte[] buffer = new byte[onsets.Length == 0 ? 0 : signals.Max(signal => signal.SamplesPerRecord) * header.BytesPerSample];
        for (long record = 0; record < onsets.Length; record++)
        {
            Compute.Current.Cancellation.ThrowIfCancellationRequested();
            for (int s = 0; s < signals.Length; s++)
            {
                Span<byte> bytes = buffer.AsSpan(0, signals[s].SamplesPerRecord * header.BytesPerSample);
                int read = RandomAccess.Read(
                    stream.SafeFileHandle,
                    bytes,
                    header.DataOffset + (record * header.RecordBytes) + signals[s].Offset
                );
                double? start = Parse(bytes[..read], annotations);
                onsets[record] = s == 0 ? start ?? double.NaN : onsets[record];
            }
        }

        double origin = onsets is [var first, ..] && double.IsFinite(first) && header.RecordSeconds > 0 ? first : 0;
        return (
            annotations.ConvertAll(item => item with { OnsetSeconds = item.OnsetSeconds - origin }),
            Array.ConvertAll(onsets, onset => onset - origin),
            origin
        );
    }

    // Returns the record's time: the onset of its first list.
    private static double? Parse(ReadOnlySpan<byte> bytes, List<Annotation> annotations)
    {
        double? recordStart = null;
        bytes = bytes.TrimEnd((byte)0);
        foreach (Range range in bytes.Split((byte)0))
        {
            ReadOnlySpan<byte> list = bytes[range];
            (double Onset, double Seconds)? time = null;
            bool mayBeTime = true;
            foreach (Range part in list.Split(EndOfText))
            {
                // Some writers leave out the NUL after the time-keeping list, so a time may also follow its empty text.
                ReadOnlySpan<byte> field = list[part];
                if (mayBeTime && ParseTime(field) is { } parsed)
                {
                    time = parsed;
                    recordStart ??= parsed.Onset;
                }
                else if (!field.IsEmpty && time is var (onset, seconds))
                {
                    annotations.Add(new Annotation(onset, seconds, TextDecoding.Lenient(field)));
                }

                mayBeTime = field.IsEmpty;
            }
        }

        return recordStart;
    }

    private static (double Onset, double Seconds)? ParseTime(ReadOnlySpan<byte> field)
    {
        int split = field.IndexOf(Duration);
        if (field is not [(byte)'+' or (byte)'-', ..] || Number(split < 0 ? field : field[..split]) is not { } onset)
        {
            return null;
        }

        double? duration = split < 0 ? null : Number(field[(split + 1)..]);
        return (onset, Math.Max(0, duration ?? 0));

        static double? Number(ReadOnlySpan<byte> text) => HeaderValues.Number(TextDecoding.Lenient(text));
    }
}
