namespace NeuroML.Recordings;

/// <summary>Where a file's samples lie in time, pauses included.</summary>
internal sealed class Timeline
{
    private readonly double _rate;
    private readonly int _samplesPerFrame;
    private readonly long[] _firsts;

    public Timeline(SignalSource source, int samplesPerFrame, double sampleRate)
    {
        (_rate, _samplesPerFrame) = (sampleRate, samplesPerFrame);
        (long Frame, double? OnsetSeconds)[] starts =
        [
            (0, 0),
            .. source
                .Resumptions.Where(start => start.Frame > 0 && start.Frame < source.Frames)
                .DistinctBy(start => start.Frame)
                .OrderBy(start => start.Frame),
            (source.Frames, null),
        ];
        Stretches = new Stretch[starts.Length - 1];
        double end = 0;
        for (int i = 0; i < Stretches.Length; i++)
        {
            // Where the file gives no time, or its clock goes back, a stretch follows the one before at once.
            Stretches[i] = new Stretch(
                starts[i].Frame * samplesPerFrame,
                (starts[i + 1].Frame - starts[i].Frame) * samplesPerFrame,
                Math.Max(end, starts[i].OnsetSeconds ?? end)
            );
            end = Stretches[i].Onset + (Stretches[i].Count / sampleRate);
        }

        (_firsts, EndSeconds) = (Array.ConvertAll(Stretches, stretch => stretch.First), end);
    }

    private Timeline(Timeline whole, Stretch[] stretches)
    {
        _rate = whole._rate;
        _samplesPerFrame = whole._samplesPerFrame;
        _firsts = Array.ConvertAll(stretches, stretch => stretch.First);
        Stretches = stretches;
        EndSeconds = stretches is [.., var last] ? last.Onset + (last.Count / _rate) : 0;
    }

    public Stretch[] Stretches { get; }

    public double EndSeconds { get; }

    /// <summary>The parts of the stretches that lie within a span.</summary>
    public Stretch[] Within(double? startSeconds, double? stopSeconds) =>
        [
            .. Stretches
                .Select(stretch =>
                {
                    long Index(double seconds) => (long)Math.Clamp(Math.Round((seconds - stretch.Onset) * _rate), 0, stretch.Count);
                    long from = startSeconds is { } start ? Index(start) : 0;
                    long to = stopSeconds is { } stop ? Index(stop) : stretch.Count;
                    return new Stretch(stretch.First + from, to - from, stretch.Onset + (from / _rate));
                })
                .Where(part => part.Count > 0),
        ];

    /// <summary>
    /// Returns the timeline parted at some times, and without the samples under some gaps. If nothing changes, it is this one.
    /// </summary>
    public Timeline Cut(IEnumerable<double> joinSeconds, IEnumerable<Annotation> gaps)
    {
        double[] onsets = Array.ConvertAll(Stretches, stretch => stretch.Onset);
        ILookup<int, (double Start, double Stop)> cuts = joinSeconds
            .Select(seconds => (Start: seconds, Stop: seconds))
            .Concat(gaps.Select(gap => (Start: gap.OnsetSeconds, Stop: gap.EndSeconds)))
            .OrderBy(cut => cut.Start)
            .ToLookup(cut => IndexAtOrBefore(onsets, cut.Start + (0.5 / _rate)));
        Stretch[] pieces = [.. Stretches.SelectMany((stretch, index) => Pieces(stretch, cuts[index]))];
        return cuts.Count == 0 || pieces.SequenceEqual(Stretches) ? this : new Timeline(this, pieces);
    }

    public Annotation Place(Mark mark)
    {
        double sample = mark.Frame * _samplesPerFrame;
        Stretch stretch = Stretches[IndexAtOrBefore(_firsts, (long)Math.Floor(sample))];
        return new Annotation(stretch.Onset + ((sample - stretch.First) / _rate), mark.Frames * _samplesPerFrame / _rate, mark.Text);
    }

    /// <summary>Returns the index of the last of some rising values that is not above <paramref name="value"/>, or 0 if all are.</summary>
    public static int IndexAtOrBefore<T>(T[] rising, T value)
    {
        int found = Array.BinarySearch(rising, value);
        return found >= 0 ? found : Math.Max(0, ~found - 1);
    }

    private IEnumerable<Stretch> Pieces(Stretch stretch, IEnumerable<(double Start, double Stop)> cuts)
    {
        // EEGLAB puts a join half-way between two samples, and that time must round up however it was written down.
        const double Slack = 0.05;
        long from = 0;
        foreach ((double start, double stop) in cuts)
        {
            double position = (start - stretch.Onset) * _rate;

            // A join that is marked twice, or that the stretches already show, must not leave a segment of one sample.
            if (start == stop && Math.Min(position - from, stretch.Count - position) < 1 - Slack)
            {
                continue;
            }

            if (Nearest(start) > from)
            {
                yield return Piece(from, Nearest(start));
            }

            from = Math.Max(from, Nearest(stop));
        }

        if (from < stretch.Count)
        {
            yield return Piece(from, stretch.Count);
        }

        long Nearest(double seconds) => (long)Math.Clamp(Math.Round(((seconds - stretch.Onset) * _rate) + Slack), 0, stretch.Count);

        Stretch Piece(long first, long end) => new(stretch.First + first, end - first, stretch.Onset + (first / _rate));
    }

    /// <summary>
    /// Samples that were recorded without a pause: the first one's index, their number, and the first one's time in seconds.
    /// </summary>
    public readonly record struct Stretch(long First, long Count, double Onset);
}
