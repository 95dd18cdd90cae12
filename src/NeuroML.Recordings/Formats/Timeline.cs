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

    public Stretch[] Stretches { get; }

    public double EndSeconds { get; }

    /// <summary>The parts of the stretches that lie within a span. In the file they follow each other without a hole.</summary>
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

    public Annotation Place(Mark mark)
    {
        double sample = mark.Frame * _samplesPerFrame;
        int found = Array.BinarySearch(_firsts, (long)Math.Floor(sample));
        Stretch stretch = Stretches[found >= 0 ? found : Math.Max(0, ~found - 1)];
        return new Annotation(stretch.Onset + ((sample - stretch.First) / _rate), mark.Frames * _samplesPerFrame / _rate, mark.Text);
    }

    /// <summary>
    /// Samples that were recorded without a pause: the first one's index, their number, and the first one's time in seconds.
    /// </summary>
    public readonly record struct Stretch(long First, long Count, double Onset);
}
