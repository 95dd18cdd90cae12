namespace NeuroML.Recordings;

/// <summary>A span together with what was recorded just before and after it, in which filters can settle.</summary>
/// <param name="Whole">All of it.</param>
/// <param name="Before">The samples at the beginning of its first segment that are not the span's.</param>
/// <param name="After">Those at the end of its last.</param>
internal sealed record Margins(Recording Whole, int Before, int After)
{
    /// <summary>
    /// Changes the whole, and returns the span of the result, which keeps its margins. The change must keep the segments.
    /// </summary>
    public Recording Through(Func<Recording, Recording> change, Recording span)
    {
        Recording whole = change(Whole);
        if (whole == Whole)
        {
            return span;
        }

        double ratio = whole.SampleRate / Whole.SampleRate;
        int before = (int)Math.Round(Before * ratio);
        int after = (int)Math.Round(After * ratio);
        int last = whole.Segments.Count - 1;
        Segment[] segments =
        [
            .. whole.Segments.Select(
                (segment, i) =>
                    new Segment(
                        Math.Max(0, segment.Start - before),
                        Math.Max(0, segment.Length - (i == 0 ? before : 0) - (i == last ? after : 0)),
                        span.Segments[i].OnsetSeconds
                    )
            ),
        ];
        return new Recording(whole.Block(before, segments.Sum(segment => segment.Length)), whole.SampleRate, whole.Channels, segments)
        {
            Margins = new(whole, before, after),
        };
    }
}
