using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;

namespace NeuroML.Recordings;

/// <summary>One row of a cohort: a recording, a span of one, or a subject's ready-made features.</summary>
public sealed record CohortEntry
{
    // Times are rounded to nanoseconds, so that a table shows 0.3 and not 0.30000000000000004.
    private const int Decimals = 9;

    internal CohortEntry(string file, string subject, RecordingFile? source)
    {
        File = file;
        Subject = subject;
        Source = source;
    }

    /// <summary>
    /// The file's name as the cohort gives it. In a table of features that names no file it is the subject, and for joined files it is
    /// all their names.
    /// </summary>
    public string File { get; internal init; }

    /// <summary>The person who was recorded. All of a subject's rows stay on one side of every split.</summary>
    public string Subject { get; internal init; }

    /// <summary>The row's label, or null if it has none.</summary>
    public string? Label { get; internal init; }

    /// <summary>How much the row counts in training. It is 1 unless <see cref="CohortOptions.WeightColumn"/> is set.</summary>
    public double Weight { get; internal init; } = 1;

    /// <summary>The time at which the span starts, or null for the recording's beginning.</summary>
    public double? StartSeconds { get; internal init; }

    /// <summary>The time at which the span stops, or null for the recording's end.</summary>
    public double? StopSeconds { get; internal init; }

    /// <summary>The values of the other columns. A blank cell has no key.</summary>
    public IReadOnlyDictionary<string, string> Metadata { get; internal init; } = new Dictionary<string, string>();

    /// <summary>The file's header, or the first one's if files were joined. It is null in a table of features.</summary>
    public RecordingFile? Source { get; }

    /// <summary>The values in a table of features, as rows × <see cref="Cohort.FeatureNames"/>, with NaN for a blank cell.</summary>
    public ReadOnlyMemory<float> Features { get; internal init; }

    /// <summary>The recorded time within the span. It is null in a table of features.</summary>
    public double? Seconds =>
        Source is null ? null : Math.Round(Parts.Sum(part => part.Source!.SecondsWithin(part.StartSeconds, part.StopSeconds)), Decimals);

    /// <summary>The other rows of its session, where those were joined to it.</summary>
    internal IReadOnlyList<CohortEntry> Further { get; init; } = [];

    /// <summary>The EEG channels that all of its files have.</summary>
    internal IEnumerable<string> EegNames =>
        Further.Aggregate(Source!.EegNames, (names, part) => names.Intersect(part.Source!.EegNames, StringComparer.OrdinalIgnoreCase));

    /// <summary>Its number among the windows of its recording, if it is one.</summary>
    public int? Window { get; internal init; }

    /// <summary>Whether its file holds other people too, whose samples must not reach it through a filter.</summary>
    internal bool SharesFile { get; init; }

    /// <summary>The spans that are skipped as bad, where those are not all of its file's because some serve as labels.</summary>
    internal IReadOnlyList<Annotation>? BadSpans { get; init; }

    /// <summary>A text of all that is known of the entry without reading a sample, by which a change can be noticed.</summary>
    internal string Description
    {
        get
        {
            ulong featuresHash = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(Features.Span));
            IEnumerable<string> parts = Parts.Select(part =>
                Say($" {part.StartSeconds:R} {part.StopSeconds:R} {part.Source?.Stamp} {part.Source?.Setup}")
            );
            string weight = Weight == 1 ? "" : Say($"\0{Weight:R}");
            return Say($"{File}\0{Subject}\0{Label}\0{string.Join('\0', Metadata)}\0{featuresHash}{string.Concat(parts)}{weight}");
        }
    }

    /// <summary>Whether its recording comes from the simulator.</summary>
    public bool IsSimulated => Source?.IsSimulated ?? false;

    internal IEnumerable<string> FileWarnings =>
        Parts.SelectMany(part => part.Source?.Warnings ?? []).Distinct().Select(warning => $"file: {warning}");

    private IEnumerable<CohortEntry> Parts => Further.Prepend(this);

    /// <summary>Reads the span's EEG.</summary>
    /// <exception cref="InvalidInputException">The file cannot be read, or the entry comes from a table of features.</exception>
    public Recording Read()
    {
        if (Source is null)
        {
            throw new InvalidInputException($"{File}: it comes from a table of features, and has no recording.");
        }

        if (Further.Count == 0)
        {
            return ReadSpan();
        }

        return SessionJoining.Join([.. Parts.Select(part => part.ReadSpan())], [.. EegNames]);
    }

    /// <summary>Reads the span's EEG, and lets later stages read the margins around it.</summary>
    internal Recording ReadForFiltering()
    {
        Recording recording = Read();
        bool isJoined = Further.Count > 0;
        recording.Widen = SharesFile || isJoined ? null : seconds => Source!.ReadAround(StartSeconds, StopSeconds, seconds);
        recording.CapPositions = Source!.CapPositions;
        recording.AddSensors = isJoined ? null : ReadWithSensors;
        return recording;
    }

    /// <summary>Returns the entry for another span of the same file.</summary>
    internal CohortEntry WithSpan(double startSeconds, double stopSeconds) =>
        this with
        {
            StartSeconds = Math.Round(startSeconds, Decimals),
            StopSeconds = Math.Round(stopSeconds, Decimals),
        };

    /// <summary>Hashes everything that decides the entry's samples, as its key in the cache.</summary>
    internal UInt128 ContentKey()
    {
        return XxHash128.HashToUInt128(Encoding.UTF8.GetBytes(string.Join(';', Parts.Select(KeyOf))));

        string KeyOf(CohortEntry part)
        {
            string key = Say($"{part.Source!.ContentKey()} {part.StartSeconds:R} {part.StopSeconds:R} {SharesFile}");
            if (part.BadSpans is null)
            {
                return key;
            }

            return key + " bad" + string.Concat(part.BadSpans.Select(span => Say($" {span.OnsetSeconds:R}")));
        }
    }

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

    private Recording ReadSpan()
    {
        Recording recording = Source!.Read(StartSeconds, StopSeconds);
        return BadSpans is null ? recording : recording.MarkedBad(BadSpans);
    }
}
