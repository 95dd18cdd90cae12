namespace NeuroML.Recordings;

/// <summary>A span together with what was recorded just before and after it, in which filters can settle.</summary>
/// <param name="Whole">The span with both margins.</param>
/// <param name="Before">The number of samples at the beginning of the first segment that are not the span's.</param>
/// <param name="After">The number of samples at the end of the last segment that are not the span's.</param>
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
        Segment[] segments = new Segment[whole.Segments.Count];
        for (int i = 0; i < segments.Length; i++)
        {
            Segment segment = whole.Segments[i];
            int marginSamples = (i == 0 ? before : 0) + (i == segments.Length - 1 ? after : 0);
            int length = Math.Max(0, segment.Length - marginSamples);
            segments[i] = new Segment(Math.Max(0, segment.Start - before), length, span.Segments[i].OnsetSeconds);
        }

        return new Recording(whole.Block(before, segments.Sum(segment => segment.Length)), whole.SampleRate, whole.Channels, segments)
        {
            Margins = new(whole, before, after),
        };
    }
}
