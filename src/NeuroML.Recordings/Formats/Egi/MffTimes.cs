using System.Globalization;
using System.Xml.Linq;

namespace NeuroML.Recordings;

/// <summary>The start, the pauses, the events and the categories of an MFF recording.</summary>
internal sealed class MffTimes
{
    private const double Microsecond = 1e-6;
    private const double Nanosecond = 1e-9;

    private readonly MffFolder _folder;
    private readonly DateTimeOffset? _recordTime;
    private readonly double _tickSeconds = Microsecond;
    private readonly double _originSeconds;

    public MffTimes(MffFolder folder, MffSignal signal)
    {
        _folder = folder;
        _recordTime = ParseTime(folder.Xml("info.xml", "its start").Text("recordTime"));
        long[] blockStarts = new long[signal.Blocks.Count + 1];
        for (int block = 0; block < signal.Blocks.Count; block++)
        {
            blockStarts[block + 1] = blockStarts[block] + signal.Blocks[block].Frames;
        }

        XElement[] epochs = [.. folder.Xml("epochs.xml", "its pauses").All("epoch")];
        if (epochs is [var first, ..])
        {
            // Early versions count nanoseconds, which the first epoch's length gives away.
            const double FarLonger = 500;
            double recorded = (double)(FrameAt(first.Number("lastBlock") + 1) ?? blockStarts[^1]) / signal.SampleRate;
            double? ticks = first.Number("endTime") - first.Number("beginTime");
            _tickSeconds = !signal.IsCutOff && ticks * Microsecond > FarLonger * recorded ? Nanosecond : Microsecond;
            _originSeconds = (first.Number("beginTime") ?? 0) * _tickSeconds;
        }

        foreach (XElement epoch in epochs)
        {
            if (FrameAt(epoch.Number("firstBlock")) is { } frame)
            {
                Resumptions.Add(new Resumption(frame, Seconds(epoch.Number("beginTime"))));
            }
        }

        // Blocks are numbered from 1.
        long? FrameAt(double? block) => block >= 1 && block <= blockStarts.Length ? blockStarts[(int)block - 1] : null;
    }

    public List<Resumption> Resumptions { get; } = [];

    public DateTime? StartTime =>
        _recordTime is { } time ? HeaderValues.UnixTime((time.DateTime - DateTime.UnixEpoch).TotalSeconds + _originSeconds) : null;

    public List<Annotation> ReadEvents(List<string> warnings)
    {
        List<Annotation> events = [];
        int untimed = 0;
        foreach (XElement item in _folder.EventTracks.SelectMany(track => _folder.Xml(track, "those events").All("event")))
        {
            if ((ParseTime(item.Text("beginTime")) - _recordTime)?.TotalSeconds is not { } seconds)
            {
                untimed++;
                continue;
            }

            double duration = Math.Max(0, item.Number("duration") ?? 0) * _tickSeconds;
            events.Add(new Annotation(Math.Round(seconds - _originSeconds, 9), duration, item.Text("code") ?? item.Text("label") ?? ""));
        }

        if (untimed > 0)
        {
            warnings.Add($"left out, since their time or the recording's start is missing: {Counted(untimed, "event")}.");
        }

        return [.. events.OrderBy(item => item.OnsetSeconds)];
    }

    /// <summary>Returns each segment of a segmented recording under the name of its category.</summary>
    public IEnumerable<Annotation> ReadCategories()
    {
        foreach (XElement category in _folder.Xml("categories.xml", "its categories").All("cat"))
        {
            foreach (XElement segment in category.All("segments", "seg"))
            {
                if (Seconds(segment.Number("beginTime")) is { } onset && Seconds(segment.Number("endTime")) is { } end && end >= onset)
                {
                    yield return new Annotation(onset, Math.Round(end - onset, 9), category.Text("name") ?? "");
                }
            }
        }
    }

    private static DateTimeOffset? ParseTime(string? text) =>
        DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset time) ? time : null;

    private double? Seconds(double? ticks) => ticks is null ? null : Math.Round((ticks.Value * _tickSeconds) - _originSeconds, 9);
}
