namespace NeuroML.Recordings;

/// <summary>
/// Gathers all that is marked in one recording, within its file and beside it, and the segments and bad spans that follow.
/// </summary>
internal sealed class RecordingMarks
{
    private readonly Lazy<EventList>? _sidecar;
    private readonly Dictionary<string, Lazy<EventList>> _files;
    private readonly EventList[] _readable;
    private readonly Lazy<Annotation[]> _triggers;
    private readonly Lazy<Annotation[]> _events;

    /// <param name="path">The recording's file, or null if it is in memory.</param>
    /// <param name="source">What its reader found.</param>
    /// <param name="stored">Where its samples lie in time, before any annotation is heeded.</param>
    /// <param name="sidecar">Its BIDS <c>events.tsv</c>, if it has one.</param>
    /// <param name="files">The files of annotations that a cohort names for it.</param>
    /// <param name="warnings">Takes what was odd about those.</param>
    public RecordingMarks(
        string? path,
        SignalSource source,
        Timeline stored,
        string? sidecar,
        IEnumerable<string> files,
        List<string> warnings
    )
    {
        Annotation[] inFile = [.. source.Annotations.Concat(source.Marks.Select(stored.ToAnnotation)).Where(HasTime)];
        Annotations = [.. inFile.Where(mark => !AnnotationTexts.DescribesSegments(mark.Text))];
        _sidecar = sidecar is null ? null : Load(sidecar);
        _files = files.Distinct().ToDictionary(file => file, Load);
        _triggers = new(ReadTriggers, LazyThreadSafetyMode.PublicationOnly);
        _events = new(() => [.. _triggers.Value, .. _sidecar?.Value.Annotations ?? []]);

        _readable = [.. _files.Values.Prepend(_sidecar).Select(list => TryRead(list, warnings)).OfType<EventList>()];
        Annotation[] beside = [.. _readable.SelectMany(list => EventFile.TextColumns.SelectMany(list.NamedBy).Concat(list.Annotations))];
        BadSpans = [.. inFile.Concat(beside).Where(mark => AnnotationTexts.IsBad(mark.Text)).Distinct()];

        // NeuroML marks every join in what it writes. The marks copied from the original may lie a few samples off after resampling.
        bool isComplete = source.IsOwnOutput && inFile.Length > Annotations.Count;
        Annotation[] breaks = [.. inFile.Where(mark => !isComplete || AnnotationTexts.DescribesSegments(mark.Text)), .. beside];
        Timeline = stored.Cut(
            breaks.Where(mark => AnnotationTexts.IsJoin(mark.Text)).Select(mark => mark.OnsetSeconds).Concat(source.JoinSeconds),
            breaks.Where(mark => AnnotationTexts.IsGap(mark.Text))
        );

        Lazy<EventList> Load(string file) => new(() => EventAlignment.Align(EventFile.Read(file), source.StartTime, stored.EndSeconds));

        Annotation[] ReadTriggers()
        {
            IEnumerable<Mark> marks = source.EventMarks.Concat(path is null ? [] : InputFile.Read(path, source.ReadEventMarks));
            return [.. source.Triggers.Concat(marks.Select(stored.ToAnnotation)).Where(HasTime)];
        }
    }

    /// <summary>The annotations or markers that the file itself lists.</summary>
    public IReadOnlyList<Annotation> Annotations { get; }

    /// <summary>The events from trigger channels, columns of classes and the BIDS sidecar.</summary>
    /// <exception cref="InvalidInputException">The sidecar cannot be read.</exception>
    public IReadOnlyList<Annotation> Events => _events.Value;

    /// <summary>The annotations and events that stand in the file itself.</summary>
    public IEnumerable<Annotation> WithinFile => Annotations.Concat(_triggers.Value);

    /// <summary>The annotations and events of every origin that could be read, with the bad spans that a further column marks.</summary>
    public IEnumerable<Annotation> All
    {
        get
        {
            Annotation[] listed = [.. WithinFile, .. _readable.SelectMany(list => list.Annotations)];
            return listed.Concat(BadSpans.Except(listed));
        }
    }

    public IReadOnlyList<Annotation> BadSpans { get; }

    /// <summary>Where the samples lie in time, parted at every join and without filled gaps.</summary>
    public Timeline Timeline { get; }

    /// <summary>Returns the events of the BIDS sidecar, and those of one of the files that the cohort named.</summary>
    /// <exception cref="InvalidInputException">One of them cannot be read.</exception>
    public EventList[] Lists(string? file) => [.. new[] { _sidecar?.Value, file is null ? null : _files[file].Value }.OfType<EventList>()];

    private static bool HasTime(Annotation annotation) => double.IsFinite(annotation.EndSeconds);

    // The samples are of use without these events, so an error in them stops only the work that asks for them.
    private static EventList? TryRead(Lazy<EventList>? list, List<string> warnings)
    {
        try
        {
            warnings.AddRange(list?.Value.Warnings.Select(warning => $"{Path.GetFileName(list.Value.Path)}: {warning}") ?? []);
            return list?.Value;
        }
        catch (InvalidInputException error)
        {
            warnings.Add($"its events cannot be read, so any joins and bad spans among them are unknown. {error.Message}");
            return null;
        }
    }
}
