namespace NeuroML;

/// <summary>A recording's columns as a user gave them, which need not fit together.</summary>
internal sealed record RawRecording(float[] Samples, double SampleRate, string[] Channels, int[] SegmentStarts, double[] SegmentOnsets)
{
    private (float[] Samples, string[] Channels) Leads { get; init; } = ([], []);

    public static Func<RawRecording> Reader(DataViewRow row)
    {
        Func<float[]> samples = row.ArrayReader<float>(ColumnNames.Samples);
        Func<double> rate = RateReader(row);
        Func<string[]> channels = row.TextsReader(ColumnNames.Channels);
        Func<int[]> starts = Optional<int>(ColumnNames.SegmentStarts);
        Func<double[]> onsets = Optional<double>(ColumnNames.SegmentOnsets);
        Func<float[]> leads = Optional<float>(ColumnNames.Auxiliary);
        Func<ReadOnlyMemory<char>[]> names = Optional<ReadOnlyMemory<char>>(ColumnNames.AuxiliaryChannels);
        return () =>
            new RawRecording(samples(), rate(), channels(), starts(), onsets())
            {
                Leads = (leads(), Array.ConvertAll(names(), name => name.ToString())),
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
            RowKeys.Spell(RowKeys.Of(Leads.Samples, string.Join('\n', Leads.Channels)))
                + Say(
                    $"{SampleRate:R}\n{string.Join('\n', Channels)}\n{string.Join(' ', SegmentStarts)}\n"
                        + $"{string.Join(' ', SegmentOnsets.Select(BitConverter.DoubleToInt64Bits))}"
                )
        );

    public Recording ToRecording()
    {
        if (SegmentOnsets.Length > 0 && SegmentOnsets.Length != SegmentStarts.Length)
        {
            throw new NoAnswerException("SegmentOnsets must have one time for each of SegmentStarts.");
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
            return recording.WithLeads(() => leads);
        }
        catch (InvalidInputException error)
        {
            throw new NoAnswerException(error.Message);
        }
    }
}
