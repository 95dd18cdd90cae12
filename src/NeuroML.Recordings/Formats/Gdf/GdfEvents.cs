namespace NeuroML.Recordings;

/// <summary>The event table that may follow the records of a GDF file. An event's text is its code, unless the file names it.</summary>
internal sealed class GdfEvents
{
    private const int HeaderBytes = 8;
    private const double FirstWithDecimalRate = 1.94;
    private const int NewSegmentCode = 0x7FFE;

    // An event with this code carries a sample of a sparse signal in place of its duration.
    private const int SparseSampleCode = 0x7FFF;

    public GdfEvents(ByteReader reader, long offset, GdfHeader header, double signalRate, List<string> warnings)
    {
        if (!reader.Holds(offset, HeaderBytes))
        {
            return;
        }

        BinaryFields top = reader.Fields(offset, HeaderBytes);
        bool isNewer = header.Version >= FirstWithDecimalRate;
        long count = isNewer ? top.UInt24(1) : top.UInt32(4);
        double statedRate = isNewer ? top.Single(4) : top.UInt24(1);
        double rate = statedRate is >= Limits.MinSampleRate and <= Limits.MaxSampleRate ? statedRate : signalRate;
        int mode = top.Byte(0);
        bool hasDurations = mode is 3 or 7;
        long bytes = count * (hasDurations ? 12 : 6);
        if (count > 0 && (mode is not (1 or 3 or 5 or 7) || !reader.Holds(offset + HeaderBytes, bytes)))
        {
            warnings.Add("its event table is damaged or cut off, so its events are unknown.");
            return;
        }

        // The table holds all positions, then all codes, then all channels and then all durations.
        BinaryFields table = reader.Fields(offset + HeaderBytes, bytes);
        int rows = (int)count;
        for (int row = 0; row < rows; row++)
        {
            double onset = (table.UInt32(4 * row) - 1.0) / rate;
            int code = table.UInt16((4 * rows) + (2 * row));
            uint samples = hasDurations && code != SparseSampleCode ? table.UInt32((8 * rows) + (4 * row)) : 0;
            string? name = header.EventNames.ElementAtOrDefault(code);
            Annotations.Add(new Annotation(onset, samples > 1 ? samples / rate : 0, string.IsNullOrEmpty(name) ? Say($"{code}") : name));
            if (code == NewSegmentCode)
            {
                JoinSeconds.Add(onset);
            }
        }
    }

    public List<Annotation> Annotations { get; } = [];

    public List<double> JoinSeconds { get; } = [];
}
