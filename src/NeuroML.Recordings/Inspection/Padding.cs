namespace NeuroML.Recordings;

/// <summary>Finds where all channels keep one value together: where a writer has filled in zeros, or repeated the last sample.</summary>
internal static class Padding
{
    // At a segment's edge, writers fill up the last record. Elsewhere a brief standstill is a lost packet, not worth a cut.
    private const double ShortestAtEdgeSeconds = 0.1;
    private const double ShortestWithinSeconds = 1;
    private const int FewestSamples = 8;

    // With less signal than this, a recording is flat rather than padded.
    private const double LeastLeftSeconds = 1;

    /// <summary>Creates a tracker of the constant runs in one channel of this rate.</summary>
    public static ConstantRuns Follow(double sampleRate) => new((long)Math.Max(FewestSamples, ShortestAtEdgeSeconds * sampleRate));

    /// <summary>Returns the samples that some channels show to be padding, in order.</summary>
    public static (long Start, long End)[] Find(Recording recording, IEnumerable<int> channels)
    {
        return Find(channels.Select(Runs), recording.Segments.Select(segment => (long)segment.Length), recording.SampleRate);

        ConstantRuns Runs(int channel)
        {
            ConstantRuns runs = Follow(recording.SampleRate);
            runs.Add(recording.Channel(channel));
            return runs.Finish();
        }
    }

    /// <summary>Returns the padding that the channels' runs have in common. The first channel without a long run ends the search.</summary>
    public static (long Start, long End)[] Find(IEnumerable<ConstantRuns> channels, IEnumerable<long> segmentLengths, double sampleRate)
    {
        List<(long Start, long End)>? common = null;
        int liveChannels = 0;
        foreach (ConstantRuns channel in channels)
        {
            bool isFlatThroughout = channel.Runs.Any(run => run.End - run.Start == channel.Length);
            if (!isFlatThroughout)
            {
                liveChannels++;
            }

            common = Intersect(common ?? [(0, channel.Length)], channel.Runs);
            if (common.Count == 0)
            {
                return [];
            }
        }

        HashSet<long> edges = [0];
        long length = 0;
        foreach (long segment in segmentLengths)
        {
            length += segment;
            edges.Add(length);
        }

        (long Start, long End)[] spans = [.. (common ?? []).Where(IsLongEnough)];
        return length - spans.Sum(span => span.End - span.Start) >= LeastLeftSeconds * sampleRate ? spans : [];

        // One channel that stands still amid its signal is more likely a fault of its electrode, which cleaning deals with.
        bool IsLongEnough((long Start, long End) span)
        {
            bool isAtEdge = edges.Contains(span.Start) || edges.Contains(span.End);
            double seconds = isAtEdge ? ShortestAtEdgeSeconds : ShortestWithinSeconds;
            return (isAtEdge || liveChannels > 1) && span.End - span.Start >= Math.Max(FewestSamples, seconds * sampleRate);
        }
    }

    /// <summary>Returns a phrase such as <c>every channel is constant for the last 12 s, as after padding with zeros</c>.</summary>
    public static string Describe(IReadOnlyList<(long Start, long End)> spans, long length, double sampleRate)
    {
        List<string> parts = [];
        if (spans[0].Start == 0)
        {
            parts.Add(Say($"the first {spans[0].End / sampleRate:0.###} s"));
        }

        long within = spans.Where(span => span.Start > 0 && span.End < length).Sum(span => span.End - span.Start);
        if (within > 0)
        {
            parts.Add(Say($"{within / sampleRate:0.###} s within the recording"));
        }

        if (spans[^1].End == length)
        {
            parts.Add(Say($"the last {(length - spans[^1].Start) / sampleRate:0.###} s"));
        }

        return $"every channel is constant for {string.Join(" and ", parts)}, as after padding with zeros";
    }

    private static List<(long Start, long End)> Intersect(List<(long Start, long End)> spans, IReadOnlyList<ConstantRuns.Run> runs)
    {
        List<(long, long)> common = [];
        int s = 0;
        int r = 0;
        while (s < spans.Count && r < runs.Count)
        {
            long start = Math.Max(spans[s].Start, runs[r].Start);
            long end = Math.Min(spans[s].End, runs[r].End);
            if (start < end)
            {
                common.Add((start, end));
            }

            if (spans[s].End < runs[r].End)
            {
                s++;
            }
            else
            {
                r++;
            }
        }

        return common;
    }
}
