namespace NeuroML;

/// <summary>A recording's columns as a user gave them. They have not been validated, and may contradict each other.</summary>
internal sealed record RawRecording(float[] Samples, double SampleRate, string[] Channels, int[] SegmentStarts, double[] SegmentOnsets)
{
    private float[] LeadSamples { get; init; } = [];

    private string[] LeadNames { get; init; } = [];

    private double[] BadSpans { get; init; } = [];

    /// <summary>Returns a recording's bad spans as their column holds them: the start and the stop of each, in seconds.</summary>
    public static double[] BadSpansOf(Recording recording) =>
        [.. recording.BadSpans.SelectMany(span => new[] { span.OnsetSeconds, span.EndSeconds })];

    public static Func<RawRecording> Reader(DataViewRow row)
    {
        Func<float[]> samples = row.ArrayReader<float>(ColumnNames.Samples);
        Func<double> rate = RateReader(row);
        Func<string[]> channels = row.TextsReader(ColumnNames.Channels);
        Func<int[]> starts = Optional<int>(ColumnNames.SegmentStarts);
        Func<double[]> onsets = Optional<double>(ColumnNames.SegmentOnsets);
        Func<float[]> leads = Optional<float>(ColumnNames.Auxiliary);
        Func<ReadOnlyMemory<char>[]> leadNames = Optional<ReadOnlyMemory<char>>(ColumnNames.AuxiliaryChannels);
        Func<double[]> badSpans = Optional<double>(ColumnNames.BadSpans);
        return () =>
            new RawRecording(samples(), rate(), channels(), starts(), onsets())
            {
                LeadSamples = leads(),
                LeadNames = Array.ConvertAll(leadNames(), name => name.ToString()),
                BadSpans = badSpans(),
            };

        Func<T[]> Optional<T>(string name) => row.Schema.GetColumnOrNull(name) is null ? () => [] : row.ArrayReader<T>(name);
    }

    /// <summary>Reads the sample rate, which a user's own class may declare as a float, an int or a double.</summary>
    public static Func<double> RateReader(DataViewRow row)
    {
        Type type = row.Schema[ColumnNames.SampleRate].Type.RawType;
        if (type == typeof(float))
        {
            Func<float> readFloat = row.Reader<float>(ColumnNames.SampleRate);
            return () => readFloat();
        }

        if (type == typeof(int))
        {
            Func<int> readInt = row.Reader<int>(ColumnNames.SampleRate);
            return () => readInt();
        }

        return row.Reader<double>(ColumnNames.SampleRate);
    }

    /// <summary>Hashes everything in the recording that could change a stage's result.</summary>
    public UInt128 Key()
    {
        string leadsKey = RowKeys.Serialize(RowKeys.Of(LeadSamples, string.Join('\n', LeadNames)));
        string description = Say(
            $"{SampleRate:R}\n{string.Join('\n', Channels)}\n{string.Join(' ', SegmentStarts)}\n"
                + $"{string.Join(' ', SegmentOnsets.Select(BitConverter.DoubleToInt64Bits))}\n"
                + $"{string.Join(' ', BadSpans.Select(BitConverter.DoubleToInt64Bits))}"
        );
        return RowKeys.Of(Samples, leadsKey + description);
    }

    /// <exception cref="NoAnswerException">The columns do not fit together.</exception>
    public Recording ToRecording()
    {
        if (SegmentOnsets.Length > 0 && SegmentOnsets.Length != SegmentStarts.Length)
        {
            throw new NoAnswerException("SegmentOnsets must have one time for each of SegmentStarts.");
        }

        if (BadSpans.Chunk(2).Any(span => span is not [var start, var stop] || !(start <= stop)))
        {
            throw new NoAnswerException("BadSpans must have a start and then a stop for each span, in seconds.");
        }

        try
        {
            Recording recording = new(Samples, SampleRate, Channels, Segments());
            Recording? leads =
                LeadNames.Length == 0 ? AuxiliaryLeads.Among(recording) : new(LeadSamples, SampleRate, LeadNames, recording.Segments);
            Annotation[] badSpans = [.. BadSpans.Chunk(2).Select(span => new Annotation(span[0], span[1] - span[0], "bad"))];
            return recording.MarkedBad(badSpans).WithLeads(() => leads);
        }
        catch (InvalidInputException error)
        {
            throw new NoAnswerException(error.Message);
        }
    }

    private Segment[] Segments()
    {
        int length = Samples.Length / Math.Max(1, Channels.Length);
        Segment[] segments = new Segment[SegmentStarts.Length];
        for (int i = 0; i < segments.Length; i++)
        {
            int start = SegmentStarts[i];
            int end = i + 1 < segments.Length ? SegmentStarts[i + 1] : length;
            double onsetSeconds = SegmentOnsets.Length > 0 ? SegmentOnsets[i] : start / SampleRate;
            segments[i] = new Segment(start, end - start, onsetSeconds);
        }

        return segments;
    }
}
