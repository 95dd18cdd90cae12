namespace NeuroML;

/// <summary>A recording's columns as a user gave them, which need not fit together.</summary>
internal sealed record RawRecording(float[] Samples, double SampleRate, string[] Channels, int[] SegmentStarts, double[] SegmentOnsets)
{
    private (float[] Samples, string[] Channels) Leads { get; init; } = ([], []);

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
        Func<ReadOnlyMemory<char>[]> names = Optional<ReadOnlyMemory<char>>(ColumnNames.AuxiliaryChannels);
        Func<double[]> badSpans = Optional<double>(ColumnNames.BadSpans);
        return () =>
            new RawRecording(samples(), rate(), channels(), starts(), onsets())
            {
                Leads = (leads(), Array.ConvertAll(names(), name => name.ToString())),
                BadSpans = badSpans(),
            };

        Func<T[]> Optional<T>(string name) => row.Schema.GetColumnOrNull(name) is null ? () => [] : row.ArrayReader<T>(name);
    }

    public static Func<double> RateReader(DataViewRow row)
    {
        Type type = row.Schema[ColumnNames.SampleRate].Type.RawType;
        return type == typeof(float) && row.Reader<float>(ColumnNames.SampleRate) is var single ? () => single()
            : type == typeof(int) && row.Reader<int>(ColumnNames.SampleRate) is var whole ? () => whole()
            : row.Reader<double>(ColumnNames.SampleRate);
    }

    public UInt128 Key() =>
        RowKeys.Of(
            Samples,
            RowKeys.Serialize(RowKeys.Of(Leads.Samples, string.Join('\n', Leads.Channels)))
                + Say(
                    $"{SampleRate:R}\n{string.Join('\n', Channels)}\n{string.Join(' ', SegmentStarts)}\n"
                        + $"{string.Join(' ', SegmentOnsets.Select(BitConverter.DoubleToInt64Bits))}\n"
                        + $"{string.Join(' ', BadSpans.Select(BitConverter.DoubleToInt64Bits))}"
                )
        );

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
            int length = Samples.Length / Math.Max(1, Channels.Length);
            Recording recording = new(
                Samples,
                SampleRate,
                Channels,
                [
                    .. SegmentStarts.Select(
                        (start, i) =>
                            new Segment(
                                start,
                                (i + 1 < SegmentStarts.Length ? SegmentStarts[i + 1] : length) - start,
                                SegmentOnsets.Length > 0 ? SegmentOnsets[i] : start / SampleRate
                            )
                    ),
                ]
            );
            Recording? leads =
                Leads.Channels.Length == 0
                    ? AuxiliaryLeads.Among(recording)
                    : new(Leads.Samples, SampleRate, Leads.Channels, recording.Segments);
            Annotation[] badSpans = [.. BadSpans.Chunk(2).Select(span => new Annotation(span[0], span[1] - span[0], "bad"))];
            return recording.MarkedBad(badSpans).WithLeads(() => leads);
        }
        catch (InvalidInputException error)
        {
            throw new NoAnswerException(error.Message);
        }
    }
}
