namespace NeuroML;

/// <summary>
/// A raw recording, as a model's input. Its rate, channel order and spelling of names need not be those of the training data.
/// </summary>
public sealed class EegInput
{
    /// <summary>Channels × time, in µV: all of the first channel, then all of the second.</summary>
    public float[] Samples { get; set; } = [];

    /// <summary>The sample rate in Hz.</summary>
    public double SampleRate { get; set; }

    /// <summary>
    /// One label for each channel, such as <c>T3</c> or <c>EEG T7-REF</c>. EOG and ECG help cleaning, and other unused channels are passed
    /// over.
    /// </summary>
    public string[] Channels { get; set; } = [];

    /// <summary>For a recording with pauses: the sample at which each continuous stretch begins, the first being 0.</summary>
    public int[] SegmentStarts { get; set; } = [];

    /// <summary>Optionally, the time in seconds at which each stretch begins.</summary>
    public double[] SegmentOnsets { get; set; } = [];

    /// <summary>Optionally, spans that give no epochs: the start and the stop of each in turn, in seconds.</summary>
    public double[] BadSpans { get; set; } = [];

    /// <summary>The person. Needed only for training; without it each row is one subject.</summary>
    public string? Subject { get; set; }

    /// <summary>The class, or a regression's target as text. It is needed only for training.</summary>
    public string? Label { get; set; }

    /// <summary>Entries such as <c>age=71</c>. Needed only by a model whose pipeline names them.</summary>
    public string[] Metadata { get; set; } = [];

    /// <summary>Reads the EEG of a file, with its EOG, its ECG and its bad spans.</summary>
    /// <exception cref="InvalidInputException">The file is missing, damaged or not EEG.</exception>
    public static EegInput FromFile(string path, ReadOptions? options = null) => From(RecordingFile.Open(path, options).Read());

    /// <summary>Copies a recording.</summary>
    public static EegInput From(Recording recording, string? subject = null, string? label = null) =>
        new()
        {
            Samples = [.. recording.Samples.Span, .. (recording.Auxiliary?.Samples ?? default).Span],
            SampleRate = recording.SampleRate,
            Channels = [.. recording.Channels, .. recording.Auxiliary?.Channels ?? []],
            SegmentStarts = [.. recording.Segments.Select(segment => segment.Start)],
            SegmentOnsets = [.. recording.Segments.Select(segment => segment.OnsetSeconds)],
            BadSpans = RawRecording.BadSpansOf(recording),
            Subject = subject,
            Label = label,
        };
}
