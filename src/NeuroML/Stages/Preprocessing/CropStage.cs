namespace NeuroML;

[Stage("crop", "Keeps one part of each recording. Times count recorded seconds from the row's beginning, without pauses.")]
internal sealed record CropStage : SignalStage
{
    [Option("start", "The seconds to drop at the beginning.", Min = 0, IsMain = true)]
    public double StartSeconds { get; init; }

    [Option("seconds", "The most to keep after that. By default, all.", Min = 0.01)]
    public double? Seconds { get; init; }

    [Option("keep-at-least", "A recording that would be left with fewer seconds loses less of its beginning, with a notice.", Min = 0.01)]
    public double? KeepAtLeastSeconds { get; init; }

    protected internal override string? FindFault() => KeepAtLeastSeconds > Seconds ? "`keep-at-least` is more than `seconds`." : null;

    protected override SignalPlan Plan(SignalLayout input) => new(Crop) { ChangesLength = true };

    private Recording Crop(StageRow row)
    {
        Recording recording = row.Recording;
        double start = Math.Min(StartSeconds, Math.Max(0, recording.Seconds - KeepAtLeastSeconds ?? double.MaxValue));
        if (start < StartSeconds)
        {
            row.Notice(Say($"it lasts {recording.Seconds:0.#} s, so only its first {start:0.#} s were dropped."));
        }

        int Index(double seconds) => (int)Math.Min(recording.Length, Math.Round(seconds * recording.SampleRate));
        int from = Index(start);
        int to = Index(start + Seconds ?? recording.Seconds);
        (float[], double)[] parts =
        [
            .. recording
                .Segments.Select(segment =>
                    (segment, First: Math.Max(from, segment.Start), End: Math.Min(to, segment.Start + segment.Length))
                )
                .Where(part => part.First < part.End)
                .Select(part =>
                    (
                        recording.Block(part.First, part.End - part.First),
                        part.segment.OnsetSeconds + ((part.First - part.segment.Start) / recording.SampleRate)
                    )
                ),
        ];
        return parts.Length > 0
            ? Recording.Join(parts, recording.SampleRate, recording.Channels)
            : throw new NoAnswerException(
                Say(
                    $"it lasts {recording.Seconds:0.#} s, so nothing is left after `crop` drops {StartSeconds} s. "
                        + $"Set `keep-at-least`, or drop less."
                )
            );
    }
}
