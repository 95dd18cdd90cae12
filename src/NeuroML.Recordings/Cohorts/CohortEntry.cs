using System.IO.Hashing;
using System.Text;

namespace NeuroML.Recordings;

/// <summary>One row of a cohort: a recording, a span of one, or a subject's ready-made features.</summary>
public sealed record CohortEntry
{
    internal CohortEntry(string file, string subject, RecordingFile? source) => (File, Subject, Source) = (file, subject, source);

    /// <summary>
    /// As the cohort spells it. In a table of features that names no file, the subject; for joined files, all their names.
    /// </summary>
    public string File { get; internal init; }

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

    /// <summary>The file's header; of joined files, the first one's. Null in a table of features.</summary>
    public RecordingFile? Source { get; }

    /// <summary>In a table of features: the entry's rows × <see cref="Cohort.FeatureNames"/>, with NaN for a blank cell.</summary>
    public ReadOnlyMemory<float> Features { get; internal init; }

    /// <summary>The recorded time within the span. Null in a table of features.</summary>
    public double? Seconds =>
        Source is null ? null : Math.Round(Parts.Sum(part => part.Source!.SecondsWithin(part.StartSeconds, part.StopSeconds)), 9);

    /// <summary>The other rows of its session, where those were joined to it.</summary>
    internal IReadOnlyList<CohortEntry> Further { get; init; } = [];

    internal IEnumerable<string> EegNames =>
        Further.Aggregate(Source!.EegNames, (names, part) => names.Intersect(part.Source!.EegNames, StringComparer.OrdinalIgnoreCase));

    /// <summary>Its number among the windows of its recording, if it is one.</summary>
    internal int? Window { get; init; }

    /// <summary>Whether its file holds other people too, whose samples must not reach it through a filter.</summary>
    internal bool SharesFile { get; init; }

    /// <summary>The spans that are skipped as bad, where those are not all of its file's because some serve as labels.</summary>
    internal IReadOnlyList<Annotation>? BadSpans { get; init; }

    /// <summary>All that is known of it without reading a sample.</summary>
    internal string Description =>
        Say(
            $"{File}\0{Subject}\0{Label}\0{string.Join('\0', Metadata)}\0{XxHash3.HashToUInt64(System.Runtime.InteropServices.MemoryMarshal.AsBytes(Features.Span))}"
        )
        + string.Concat(
            Parts.Select(part => Say($" {part.StartSeconds:R} {part.StopSeconds:R} {part.Source?.Stamp} {part.Source?.Setup}"))
        );

    internal bool IsSimulated => Source?.IsSimulated ?? false;

    internal IEnumerable<string> FileWarnings =>
        Parts.SelectMany(part => part.Source?.Warnings ?? []).Distinct().Select(warning => $"file: {warning}");

    private IEnumerable<CohortEntry> Parts => Further.Prepend(this);

    /// <summary>Reads the span's EEG.</summary>
    /// <exception cref="InvalidInputException">The file cannot be read, or the entry comes from a table of features.</exception>
    public Recording Read() =>
        Source is null ? throw new InvalidInputException($"{File}: it comes from a table of features, and has no recording.")
        : Further.Count == 0 ? ReadOwn()
        : SessionJoining.Join([.. Parts.Select(part => part.ReadOwn())], [.. EegNames]);

    /// <summary>As <see cref="Read"/>, with the means to read its margins.</summary>
    internal Recording ReadForFiltering()
    {
        Recording recording = Read();
        recording.Widen = SharesFile || Further.Count > 0 ? null : seconds => Source!.ReadAround(StartSeconds, StopSeconds, seconds);
        recording.AddSensors = Further.Count > 0 ? null : ReadWithSensors;
        return recording;
    }

    internal UInt128 ContentKey() =>
        XxHash128.HashToUInt128(
            Encoding.UTF8.GetBytes(
                string.Join(
                    ';',
                    Parts.Select(part =>
                        Say($"{part.Source!.ContentKey()} {part.StartSeconds:R} {part.StopSeconds:R} {SharesFile}")
                        + string.Concat(part.BadSpans?.Select(span => Say($" {span.OnsetSeconds:R}")).Prepend(" bad") ?? [])
                    )
                )
            )
        );

    private Recording? ReadWithSensors(IReadOnlyList<string> names)
    {
        string[] sensors =
        [
            .. Source!
                .Channels.Where(channel => channel is { Type: ChannelType.Other or ChannelType.Eog, IsBad: false })
                .Select(channel => channel.Name)
                .Intersect(names, StringComparer.OrdinalIgnoreCase)
                .Except(EegNames, StringComparer.OrdinalIgnoreCase),
        ];
        return sensors.Length == 0 ? null : Source.Read(StartSeconds, StopSeconds, [.. EegNames, .. sensors]);
    }

    private Recording ReadOwn()
    {
        Recording recording = Source!.Read(StartSeconds, StopSeconds);
        return BadSpans is null ? recording : recording.MarkedBad(BadSpans);
    }
}
