namespace NeuroML;

[Stage("epoch", "Cuts each continuous stretch into epochs. A recording shorter than one epoch, but of at least 1 s, is taken whole.")]
internal sealed record CutEpochsStage : EpochStage
{
    /// <summary>The reason under which an epoch is rejected for a bad span.</summary>
    public const string MarkedBad = "marked-bad";

    private const double ShortestSeconds = 1;

    [Option("seconds", "The length of an epoch.", Min = 0.01, Max = 86_400, IsMain = true)]
    public double Seconds { get; init; } = 5;

    [Option("overlap", "The share of an epoch that the next one repeats.", Min = 0, Max = 0.95)]
    public double Overlap { get; init; }

    internal override bool Cuts => true;

    protected override IEnumerable<Epoch> Keep(StageRow row) =>
        row.Recording.BadSpans.Count > 0 ? WithoutBad([.. Cut(row)], row) : Cut(row);

    // As in MNE, the epochs keep their places, and a span that only touches an epoch does not cost it.
    private static List<Epoch> WithoutBad(Epoch[] epochs, StageRow row)
    {
        const double TouchSeconds = 1e-6;
        List<Epoch> kept = [];
        foreach (Epoch epoch in epochs)
        {
            double start = epoch.OnsetSeconds;
            double seconds = epoch.Length / row.Recording.SampleRate;
            double end = start + seconds;
            if (row.Recording.BadSpans.Any(span => span.OnsetSeconds < end - TouchSeconds && span.EndSeconds > start + TouchSeconds))
            {
                row.Record(new RejectedEpoch(epoch.Number, Math.Round(start, 9), Math.Round(seconds, 9), MarkedBad));
            }
            else
            {
                kept.Add(epoch);
            }
        }

        if (kept.Count == 0)
        {
            throw new NoAnswerException(
                $"every one of its {Counted(epochs.Length, "epoch")} overlaps a span that is marked as bad. "
                    + "Use shorter epochs, or set `skip-bad: false` on `conform`."
            );
        }

        if (kept.Count < epochs.Length)
        {
            Action<string> report = 2 * kept.Count < epochs.Length ? row.Warn : row.Notice;
            report(Say($"rejected {epochs.Length - kept.Count} of {epochs.Length} epochs, which overlap spans that are marked as bad."));
        }

        return kept;
    }

    private IEnumerable<Epoch> Cut(StageRow row)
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
