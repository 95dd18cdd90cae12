namespace NeuroML.Recordings;

/// <summary>What a format's reader hands to <see cref="RecordingFile"/>, which does all that the formats have in common.</summary>
/// <remarks>Time is counted in frames: EDF's data records, and single samples in the other formats.</remarks>
internal sealed record SignalSource
{
    /// <summary>
    /// Fills <paramref name="output"/> with channels × time, from sample <paramref name="first"/> on. The channels have one rate,
    /// and each is multiplied by its gain.
    /// </summary>
    public delegate void Reader(IReadOnlyList<(int Index, double Gain)> channels, long first, Span<float> output);

    public required string Format { get; init; }

    public required IReadOnlyList<SourceChannel> Channels { get; init; }

    public required long Frames { get; init; }

    /// <summary>Null if the file gives no usable rate.</summary>
    public required double? FramesPerSecond { get; init; }

    public required Reader Read { get; init; }

    /// <summary>Whether the rate comes from time stamps, so that one given by the user is better.</summary>
    public bool RateIsEstimated { get; init; }

    /// <summary>Where recording resumed after a pause, and when, if the file says.</summary>
    public IReadOnlyList<(long Frame, double? OnsetSeconds)> Resumptions { get; init; } = [];

    /// <summary>Takes the frame rate, which may have come from the user.</summary>
    public Func<double, IReadOnlyList<Annotation>> ReadAnnotations { get; init; } = _ => [];

    /// <summary>Events that are decoded from a trigger channel.</summary>
    public Func<IReadOnlyList<Annotation>> ReadEvents { get; init; } = () => [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Why the file cannot be used as EEG, with the cure.</summary>
    public string? Problem { get; init; }

    /// <summary>Other files that hold the samples.</summary>
    public IReadOnlyList<string> DataFiles { get; init; } = [];

    public DateTime? StartTime { get; init; }

    public bool IsSimulated { get; init; }
}
