namespace NeuroML;

/// <summary>A recording's columns as a user gave them, which need not fit together.</summary>
internal sealed record RawRecording(float[] Samples, double SampleRate, string[] Channels, int[] SegmentStarts, double[] SegmentOnsets)
{
    public static Func<RawRecording> Reader(DataViewRow row)
    {
        Func<float[]> samples = row.ArrayReader<float>(ColumnNames.Samples);
        Func<double> rate = RateReader(row);
        Func<string[]> channels = row.TextsReader(ColumnNames.Channels);
        Func<int[]> starts = Optional<int>(ColumnNames.SegmentStarts);
        Func<double[]> onsets = Optional<double>(ColumnNames.SegmentOnsets);
        return () => new RawRecording(samples(), rate(), channels(), starts(), onsets());

        Func<T[]> Optional<T>(string name) => row.Schema.GetColumnOrNull(name) is null ? () => [] : row.ArrayReader<T>(name);
    }

    public static Func<double> RateReader(DataViewRow row)
    {
        Type type = row.Schema[ColumnNames.SampleRate].Type.RawType;
        return type == typeof(float) && row.Reader<float>(ColumnNames.SampleRate) is var single ? () => single()
            : type == typeof(int) && row.Reader<int>(ColumnNames.SampleRate) is var whole ? () => whole()
            : row.Reader<double>(ColumnNames.SampleRate);
    }

    public UInt128 Key() => RowKeys.Of(Samples, Say(
        $"{SampleRate:R}\n{string.Join('\n', Channels)}\n{string.Join(' ', SegmentStarts)}\n{string.Join(' ', SegmentOnsets.Select(BitConverter.DoubleToInt64Bits))}"));

    public Recording ToRecording()
    {
        if (SegmentOnsets.Length > 0 && SegmentOnsets.Length != SegmentStarts.Length)
        {
            throw new NoAnswerException("SegmentOnsets must have one time for each of SegmentStarts.");
        }

        try
        {
            int length = Samples.Length / Math.Max(1, Channels.Length);
            return new Recording(Samples, SampleRate, Channels, [.. SegmentStarts.Select((start, i) => new Segment(
                start, (i + 1 < SegmentStarts.Length ? SegmentStarts[i + 1] : length) - start, SegmentOnsets.Length > 0 ? SegmentOnsets[i] : start / SampleRate))]);
        }
        catch (InvalidInputException error)
        {
            throw new NoAnswerException(error.Message);
        }
    }
}
