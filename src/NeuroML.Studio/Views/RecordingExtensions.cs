namespace NeuroML.Studio;

/// <summary>Finds channels and times in a recording.</summary>
internal static class RecordingExtensions
{
    private const int MostChannelsListed = 64;

    public static int IndexOf(this Recording signal, string channel)
    {
        int index = signal.Channels.ToList().IndexOf(channel);
        if (index < 0)
        {
            throw new InvalidInputException(
                $"There is no channel {Quoted(channel)}. The channels are: {Listed(signal.Channels, MostChannelsListed)}."
            );
        }

        return index;
    }

    /// <summary>Returns the parts of the segments that lie between two times. There are none in a pause.</summary>
    public static IEnumerable<Segment> SegmentsBetween(this Recording signal, double startSeconds, double stopSeconds)
    {
        foreach (Segment segment in signal.Segments)
        {
            int from = Offset(segment, startSeconds);
            int to = Offset(segment, stopSeconds);
            if (to > from)
            {
                yield return new Segment(segment.Start + from, to - from, segment.OnsetSeconds + (from / signal.SampleRate));
            }
        }

        int Offset(Segment segment, double seconds) =>
            (int)Math.Clamp(Math.Round((seconds - segment.OnsetSeconds) * signal.SampleRate), 0, segment.Length);
    }
}
