namespace NeuroML;

[Stage("epoch", "Cuts each continuous stretch into epochs. A recording shorter than one epoch, but of at least 1 s, is taken whole.")]
internal sealed record CutEpochsStage : EpochStage
{
    private const double ShortestSeconds = 1;

    [Option("seconds", "The length of an epoch.", Min = 0.01, Max = 86_400, IsMain = true)]
    public double Seconds { get; init; } = 5;

    [Option("overlap", "The share of an epoch that the next one repeats.", Min = 0, Max = 0.95)]
    public double Overlap { get; init; }

    internal override bool Cuts => true;

    protected override IEnumerable<Epoch> Keep(StageRow row)
    {
        double rate = row.Recording.SampleRate;
        IReadOnlyList<Segment> segments = row.Recording.Segments;
        int length = (int)Math.Clamp(Math.Round(Seconds * rate), 2, int.MaxValue);
        int longest = segments.Max(segment => segment.Length);
        if (longest < length)
        {
            if (longest < Math.Max(2, Math.Round(ShortestSeconds * rate)))
            {
                throw new NoAnswerException(
                    Say($"its longest continuous stretch lasts {longest / rate:0.###} s, and an epoch needs {Seconds} s.")
                );
            }

            row.Warn(
                Say($"its longest continuous stretch lasts {longest / rate:0.###} s, so the epoch was shortened from {Seconds} s to that.")
            );
            length = longest;
        }

        if (segments.Count(segment => segment.Length < length) is > 0 and var brief)
        {
            row.Notice(Say($"{brief} of its {segments.Count} continuous stretches are too short for an epoch."));
        }

        int step = Math.Max(1, (int)Math.Round(length * (1 - Overlap)));
        return segments
            .Where(segment => segment.Length >= length)
            .SelectMany(segment => Enumerable.Range(0, 1 + ((segment.Length - length) / step)).Select(k => (segment, Offset: k * step)))
            .Select(
                (cut, number) => new Epoch(number, cut.segment.Start + cut.Offset, length, cut.segment.OnsetSeconds + (cut.Offset / rate))
            );
    }
}
