namespace NeuroML.Recordings;

/// <summary>What a format's writer is given. The samples need not fit in memory.</summary>
/// <param name="Channels">The channels to write.</param>
/// <param name="Samples">Their samples, which all have one rate.</param>
/// <param name="SampleRate">That rate in Hz.</param>
/// <param name="Segments">The continuous stretches, end to end.</param>
internal sealed record OutputRecording(
    IReadOnlyList<OutputChannel> Channels,
    SampleWindow Samples,
    double SampleRate,
    IReadOnlyList<Segment> Segments
)
{
    /// <summary>The annotations, in the same time as the segments' onsets.</summary>
    public IReadOnlyList<Annotation> Annotations { get; init; } = [];

    /// <summary>The time of the first sample, or null to write no date.</summary>
    public DateTime? StartTime { get; init; }

    /// <summary>The mark by which the file is later known as NeuroML's own, and as simulated if it is.</summary>
    public string Equipment { get; init; } = EdfHeader.OwnMark;

    public static OutputRecording Of(Recording recording) =>
        new(
            [.. recording.Channels.Select((name, row) => new OutputChannel(row, name, OutputChannel.Microvolts))],
            new SampleWindow(recording),
            recording.SampleRate,
            recording.Segments
        );
}
