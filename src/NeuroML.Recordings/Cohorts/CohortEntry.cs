using System.IO.Hashing;
using System.Text;

namespace NeuroML.Recordings;

/// <summary>One row of a cohort: a recording, a span of one, or a subject's ready-made features.</summary>
public sealed record CohortEntry
{
    internal CohortEntry(string file, string subject, RecordingFile? source) => (File, Subject, Source) = (file, subject, source);

    /// <summary>As the cohort spells it. In a table of features that names no file, the subject.</summary>
    public string File { get; }

    /// <summary>The person. All of a subject's rows stay on one side of every split.</summary>
    public string Subject { get; internal init; }

    /// <summary>Null if the row has none.</summary>
    public string? Label { get; internal init; }

    /// <summary>Null for the beginning.</summary>
    public double? StartSeconds { get; internal init; }

    /// <summary>Null for the end.</summary>
    public double? StopSeconds { get; internal init; }

    /// <summary>The other columns. A blank cell has no key.</summary>
    public IReadOnlyDictionary<string, string> Metadata { get; internal init; } = new Dictionary<string, string>();

    /// <summary>The file's header. Null in a table of features.</summary>
    public RecordingFile? Source { get; }

    /// <summary>In a table of features: the entry's rows × <see cref="Cohort.FeatureNames"/>, with NaN for a blank cell.</summary>
    public ReadOnlyMemory<float> Features { get; internal init; }

    /// <summary>The recorded time within the span. Null in a table of features.</summary>
    public double? Seconds => Source?.SecondsWithin(StartSeconds, StopSeconds) is { } seconds ? Math.Round(seconds, 9) : null;

    internal bool IsSimulated => Source?.IsSimulated ?? false;

    internal IEnumerable<string> FileWarnings => Source?.Warnings.Select(warning => $"file: {warning}") ?? [];

    /// <summary>Reads the span's EEG.</summary>
    /// <exception cref="InvalidInputException">The file cannot be read, or the entry comes from a table of features.</exception>
    public Recording Read() => Source?.Read(StartSeconds, StopSeconds)
        ?? throw new InvalidInputException($"{File}: it comes from a table of features, and has no recording.");

    internal UInt128 ContentKey() => XxHash128.HashToUInt128(Encoding.UTF8.GetBytes(Say($"{Source!.ContentKey()} {StartSeconds:R} {StopSeconds:R}")));
}
