namespace NeuroML.Recordings;

/// <summary>Where a file's samples lie in time, pauses included.</summary>
internal sealed class Timeline
{
    private readonly int _samplesPerFrame;
    private readonly long[] _firsts;

    public Timeline(SignalSource source, int samplesPerFrame, double sampleRate)
        : this(StretchesOf(source, samplesPerFrame, sampleRate), samplesPerFrame, sampleRate) { }

    private Timeline(Stretch[] stretches, int samplesPerFrame, double sampleRate)
    {
        _samplesPerFrame = samplesPerFrame;
        _firsts = Array.ConvertAll(stretches, stretch => stretch.First);
        SampleRate = sampleRate;
        Stretches = stretches;
        Length = stretches.Sum(stretch => stretch.Count);
        EndSeconds = stretches is [.., var last] ? last.Onset + (last.Count / sampleRate) : 0;
    }

    public double SampleRate { get; }

    public Stretch[] Stretches { get; }

    /// <summary>The number of samples in all stretches.</summary>
    public long Length { get; }

    public double EndSeconds { get; }

    /// <summary>Returns the parts of the stretches that lie within a span.</summary>
    public Stretch[] Within(double? startSeconds, double? stopSeconds) =>
        [
            .. Stretches
                .Select(stretch =>
                {
                    long Index(double seconds) => (long)Math.Clamp(Math.Round((seconds - stretch.Onset) * SampleRate), 0, stretch.Count);
                    long from = startSeconds is { } start ? Index(start) : 0;
                    long to = stopSeconds is { } stop ? Index(stop) : stretch.Count;
                    return new Stretch(stretch.First + from, to - from, stretch.Onset + (from / SampleRate));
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
            .ToLookup(cut => IndexAtOrBefore(onsets, cut.Start + (0.5 / SampleRate)));
        Stretch[] pieces = [.. Stretches.SelectMany((stretch, index) => Pieces(stretch, cuts[index]))];
        return cuts.Count == 0 || pieces.SequenceEqual(Stretches) ? this : new Timeline(pieces, _samplesPerFrame, SampleRate);
    }

    /// <summary>Returns a mark with its times in seconds, pauses included.</summary>
    public Annotation ToAnnotation(Mark mark)
    {
        double sample = mark.Frame * _samplesPerFrame;
        Stretch stretch = Stretches[IndexAtOrBefore(_firsts, (long)Math.Floor(sample))];
        double onset = stretch.Onset + ((sample - stretch.First) / SampleRate);
        return new Annotation(onset, mark.Frames * _samplesPerFrame / SampleRate, mark.Text);
    }

    /// <summary>Returns the index of the last of some rising values that is not above <paramref name="value"/>, or 0 if all are.</summary>
    public static int IndexAtOrBefore<T>(T[] rising, T value)
    {
        int found = Array.BinarySearch(rising, value);
        return found >= 0 ? found : Math.Max(0, ~found - 1);
    }

    private static Stretch[] StretchesOf(SignalSource source, int samplesPerFrame, double sampleRate)
    {
        Resumption[] starts =
        [
            new(0, 0),
            .. source
                .Resumptions.Where(start => start.Frame > 0 && start.Frame < source.Frames)
                .DistinctBy(start => start.Frame)
                .OrderBy(start => start.Frame),
            new(source.Frames),
        ];
        Stretch[] stretches = new Stretch[starts.Length - 1];
        double end = 0;
        for (int i = 0; i < stretches.Length; i++)
        {
            // Where the file gives no time, or its clock goes back, a stretch follows the one before at once.
            double onset = starts[i].OnsetSeconds is { } stated && double.IsFinite(stated) ? Math.Max(end, stated) : end;
            stretches[i] = new Stretch(starts[i].Frame * samplesPerFrame, (starts[i + 1].Frame - starts[i].Frame) * samplesPerFrame, onset);
            end = onset + (stretches[i].Count / sampleRate);
        }

        return stretches;
    }

    private IEnumerable<Stretch> Pieces(Stretch stretch, IEnumerable<(double Start, double Stop)> cuts)
    {
        // EEGLAB puts a join half-way between two samples, and that time must round up however it was written down.
        const double Slack = 0.05;
        long from = 0;
        foreach ((double start, double stop) in cuts)
        {
            double position = (start - stretch.Onset) * SampleRate;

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

        long Nearest(double seconds) =>
            (long)Math.Clamp(Math.Round(((seconds - stretch.Onset) * SampleRate) + Slack), 0, stretch.Count);

        Stretch Piece(long first, long end) => new(stretch.First + first, end - first, stretch.Onset + (first / SampleRate));
    }

    /// <summary>
    /// Samples that were recorded without a pause: the first one's index, their number, and the first one's time in seconds.
    /// </summary>
    public readonly record struct Stretch(long First, long Count, double Onset)
    {
        /// <summary>The index after its last sample.</summary>
        public long End => First + Count;
    }
}
