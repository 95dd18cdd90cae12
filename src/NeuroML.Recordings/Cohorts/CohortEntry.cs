using System.IO.Hashing;
using System.Text;

namespace NeuroML.Recordings;

/// <summary>One row of a cohort: a recording, or a span of one.</summary>
public sealed record CohortEntry
{
    internal CohortEntry(string file, string subject, RecordingFile source) => (File, Subject, Source) = (file, subject, source);

    /// <summary>As the cohort spells it.</summary>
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

    /// <summary>The file's header.</summary>
    public RecordingFile Source { get; }

    /// <summary>The recorded time within the span.</summary>
    public double Seconds => Source.Parts(StartSeconds, StopSeconds).Sum(part => part.Count) / Source.SampleRate!.Value;

    internal IEnumerable<string> FileWarnings => Source.Warnings.Select(warning => $"file: {warning}");

    /// <summary>Reads the span's EEG.</summary>
    public Recording Read() => Source.Read(StartSeconds, StopSeconds);

    internal UInt128 ContentKey() => XxHash128.HashToUInt128(Encoding.UTF8.GetBytes(Say($"{Source.ContentKey()} {StartSeconds:R} {StopSeconds:R}")));
}
