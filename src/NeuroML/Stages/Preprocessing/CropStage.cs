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
        double start = StartSeconds;
        if (KeepAtLeastSeconds is { } least)
        {
            start = Math.Min(start, Math.Max(0, recording.Seconds - least));
        }

        if (start < StartSeconds)
        {
            row.Notice(Say($"it lasts {recording.Seconds:0.#} s, so only its first {start:0.#} s were dropped."));
        }

        int from = SampleAt(start);
        int to = SampleAt(Seconds is { } length ? start + length : recording.Seconds);
        List<(float[] Samples, double OnsetSeconds)> parts = [];
        foreach (Segment segment in recording.Segments)
        {
            int first = Math.Max(from, segment.Start);
            int end = Math.Min(to, segment.Start + segment.Length);
            if (first < end)
            {
                parts.Add((recording.Block(first, end - first), segment.OnsetSeconds + ((first - segment.Start) / recording.SampleRate)));
            }
        }

        if (parts.Count == 0)
        {
            throw new NoAnswerException(
                Say(
                    $"it lasts {recording.Seconds:0.#} s, so nothing is left after `crop` drops {StartSeconds} s. "
                        + $"Set `keep-at-least`, or drop less."
                )
            );
        }

        return Recording.Join(parts, recording.SampleRate, recording.Channels);

        int SampleAt(double seconds) => (int)Math.Min(recording.Length, Math.Round(seconds * recording.SampleRate));
    }
}
