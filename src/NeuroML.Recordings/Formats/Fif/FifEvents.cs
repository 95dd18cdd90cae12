using static NeuroML.Recordings.FifTag;

namespace NeuroML.Recordings;

/// <summary>Gathers the annotations of a FIF file, and the event that each of its epochs was cut around.</summary>
internal sealed class FifEvents
{
    // An event is a sample number, the trigger's value before it, and its code.
    private const int NumbersPerEvent = 3;

    private readonly Dictionary<double, string> _namesByCode = [];
    private double[] _events = [];
    private double[] _onsets = [];
    private double[] _ends = [];
    private string[] _texts = [];
    private double? _originSeconds;

    public IEnumerable<string> EpochNames =>
        _events.Chunk(NumbersPerEvent).Select(row => _namesByCode.GetValueOrDefault(row[^1]) ?? Say($"{row[^1]}"));

    /// <summary>Takes a tag if it is about events, and ignores any other.</summary>
    public void Take(FifTag tag, ByteReader reader)
    {
        switch (tag.Parent, tag.Kind)
        {
            case (Block.Annotations, Content.Onsets):
                _onsets = tag.ReadNumbers(reader);
                break;
            case (Block.Annotations, Content.Ends):
                _ends = tag.ReadNumbers(reader);
                break;
            case (Block.Annotations, Content.Comment):
                _texts = tag.ReadTexts(reader);
                break;
            case (Block.Annotations, Content.MeasurementDate):
                _originSeconds = tag.ReadSeconds(reader);
                break;
            case (Block.Events, Content.EventList):
                _events = tag.ReadNumbers(reader);
                break;
            case (Block.Events, Content.Comment):
                TakeNames(tag.ReadText(reader));
                break;
        }
    }

    /// <param name="firstSeconds">The time of the first sample after the start of the measurement.</param>
    /// <param name="measuredSeconds">The start of the measurement, in seconds after the start of 1970, if the file has it.</param>
    public Annotation[] Annotations(double firstSeconds, double? measuredSeconds)
    {
        // The times are single-precision numbers, whose digits beyond the microsecond are noise.
        const int Decimals = 6;
        double shift = ((_originSeconds - measuredSeconds) ?? 0) - firstSeconds;
        return
        [
            .. _onsets
                .Zip(_ends, _texts)
                .Select(row => new Annotation(
                    Math.Round(row.First + shift, Decimals),
                    Math.Round(Math.Max(0, row.Second - row.First), Decimals),
                    row.Third
                )),
        ];
    }

    // The names are written as `left:1;right:2`, and may hold colons themselves.
    private void TakeNames(string mapping)
    {
        foreach (string entry in mapping.Split(';'))
        {
            int colon = entry.LastIndexOf(':');
            if (colon >= 0 && HeaderValues.Number(entry[(colon + 1)..]) is { } code)
            {
                _namesByCode.TryAdd(code, entry[..colon]);
            }
        }
    }
}
