namespace NeuroML;

[Stage("epoch", "Cuts each continuous stretch into epochs. A recording shorter than one epoch, but of at least 1 s, is taken whole.")]
internal sealed record CutEpochsStage : EpochStage
{
    /// <summary>The reason under which an epoch is rejected for a bad span.</summary>
    public const string MarkedBad = "marked-bad";

    // A shorter epoch gives a spectrum too coarse to separate the EEG bands.
    private const double ShortestSeconds = 1;

    [Option("seconds", "The length of an epoch.", Min = 0.01, Max = 86_400, IsMain = true)]
    public double Seconds { get; init; } = 5;

    [Option("overlap", "The share of an epoch that the next one repeats.", Min = 0, Max = 0.95)]
    public double Overlap { get; init; }

    internal override bool Cuts => true;

    protected override IEnumerable<Epoch> Keep(StageRow row)
    {
        List<Epoch> epochs = Cut(row);
        return row.Recording.BadSpans.Count > 0 ? WithoutBad(epochs, row) : epochs;
    }

    // As in MNE, the epochs keep their times, and a span that only touches an epoch does not cost it.
    private static List<Epoch> WithoutBad(List<Epoch> epochs, StageRow row)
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
                row.Record(RejectedEpoch.Of(epoch, row.Recording.SampleRate, MarkedBad));
            }
            else
            {
                kept.Add(epoch);
            }
        }

        if (kept.Count == 0)
        {
            throw new NoAnswerException(
                $"every one of its {Counted(epochs.Count, "epoch")} overlaps a span that is marked as bad. "
                    + "Use shorter epochs, or set `skip-bad: false` on `conform`."
            );
        }

        if (kept.Count < epochs.Count)
        {
            row.Report(
                Say($"rejected {epochs.Count - kept.Count} of {epochs.Count} epochs, which overlap spans that are marked as bad."),
                asWarning: 2 * kept.Count < epochs.Count
            );
        }

        return kept;
    }

    private List<Epoch> Cut(StageRow row)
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

        int tooShort = segments.Count(segment => segment.Length < length);
        if (tooShort > 0)
        {
            row.Notice(Say($"{tooShort} of its {segments.Count} continuous stretches are too short for an epoch."));
        }

        int step = Math.Max(1, (int)Math.Round(length * (1 - Overlap)));
        List<Epoch> epochs = [];
        foreach (Segment segment in segments)
        {
            for (int offset = 0; offset <= segment.Length - length; offset += step)
            {
                epochs.Add(new Epoch(epochs.Count, segment.Start + offset, length, segment.OnsetSeconds + (offset / rate)));
            }
        }

        return epochs;
    }
}
