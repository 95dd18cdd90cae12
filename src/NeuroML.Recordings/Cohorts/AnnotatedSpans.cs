namespace NeuroML.Recordings;

/// <summary>Cuts recordings into the spans that their annotations label.</summary>
/// <param name="options">Which annotations give which labels.</param>
/// <param name="eventColumn">The column that names the events of a table, or null for the usual ones.</param>
/// <param name="log">Takes what was left out.</param>
internal sealed class AnnotatedSpans(CohortOptions options, string? eventColumn, CohortLog log)
{
    /// <summary>What the cohort calls its label column.</summary>
    public const string Column = "annotation";

    // A shorter span could not give one epoch.
    private const double ShortestSeconds = 1;

    private static readonly char[] Punctuation = [.. " .,;:!?*'\"()[]"];

    private readonly HashSet<string> _texts = [];
    private readonly HashSet<string> _columns = [];
    private readonly List<string> _unused = [];
    private double _disputedSeconds;
    private int _brief;

    /// <summary>The labelled spans within one row of the cohort.</summary>
    public CohortEntry[] Split(CohortEntry entry, string? annotationFile)
    {
        RecordingFile file = entry.Source!;
        EventList[] lists = file.Marks.Lists(annotationFile);
        _columns.UnionWith(lists.SelectMany(list => list.Columns));

        // A named column is the only source, since the file's own markers may use the same codes for something else.
        IEnumerable<Annotation> listed =
            eventColumn is null
                ? file.Marks.WithinFile.Concat(lists.SelectMany(list => list.Annotations))
                : lists.SelectMany(list => list.NamedBy(eventColumn));
        Annotation[] annotations =
        [
            .. listed
                .Select(annotation => annotation with { Text = Table.Clean(annotation.Text) })
                .OrderBy(annotation => annotation.OnsetSeconds),
        ];
        _texts.UnionWith(annotations.Select(annotation => annotation.Text));
        double start = entry.StartSeconds ?? 0;
        double stop = Math.Min(entry.StopSeconds ?? double.MaxValue, file.EndSeconds);
        Span[] spans = [.. Flatten([.. Marked(annotations, file)], start, stop)];

        // Whoever labels the bad spans wants to learn from them.
        Annotation[] stillBad =
        [
            .. file.Marks.BadSpans.Where(bad => !options.AnnotationLabels.Any(rule => Matches(rule.Text, Table.Clean(bad.Text)))),
        ];
        CohortEntry[] kept =
        [
            .. spans
                .Where(span => file.SecondsWithin(span.Start, span.Stop) >= ShortestSeconds)
                .Select(span =>
                    entry with
                    {
                        Label = span.Label,
                        BadSpans = stillBad.Length < file.Marks.BadSpans.Count ? stillBad : null,
                        StartSeconds = Math.Round(span.Start, 9),
                        StopSeconds = Math.Round(span.Stop, 9),
                    }
                ),
        ];
        _brief += spans.Length - kept.Length;
        if (kept.Length == 0)
        {
            // A file that is left out shows no warnings of its own, and these may say why.
            _unused.Add(entry.File);
            log.Warnings.AddRange(lists.SelectMany(list => list.Warnings.Select(warning => $"{list.Path}: {warning}")));
        }

        return kept;
    }

    /// <summary>Says what was left out over the whole cohort, and which texts never occurred.</summary>
    public void Report(string origin)
    {
        foreach (
            string absent in options
                .AnnotationLabels.SelectMany(rule => rule.Patterns)
                .Where(pattern => !_texts.Any(text => Matches(pattern, text)))
        )
        {
            log.Problems.Add(
                $"{origin}: no recording has the annotation {Quoted(absent)}. "
                    + (
                        _texts.Count == 0
                            ? "They have none at all: name files that do under `annotation_file`."
                            : $"Did you mean {Quoted(Nearest(absent, _texts)!)}? There are: {Listed(_texts.Select(Quoted), 20)}."
                    )
                    + (_columns.Count > 1 ? $" {Parameter("CohortOptions.EventColumn")} names events by one of these columns: "
                    + $"{Listed(_columns)}." : "")
            );
        }

        // A slip of the keyboard must not turn a seizure into background without a word.
        string[] patterns = [.. options.AnnotationLabels.SelectMany(rule => rule.Patterns)];
        string[] nearMisses =
        [
            .. _texts
                .Where(text => !patterns.Any(pattern => Matches(pattern, text)))
                .Where(text => patterns.Any(pattern => Matches(pattern, text.Trim(Punctuation))))
                .Select(Quoted),
        ];
        log.Warnings.AddRange(
            new[]
            {
                nearMisses.Length > 0 ? $"Not labelled, though only punctuation sets them apart: {Listed(nearMisses, 5)}." : null,
                _unused.Count > 0 ? $"Left out, since no annotation labels any of them: {Listed(_unused, 3)}." : null,
                _brief > 0 ? $"Left out, since they last under 1 s: {Counted(_brief, "labelled span")}." : null,
                _disputedSeconds > 0 ? Say($"Left out, since annotations give them two labels: {_disputedSeconds:0.###} s in all.") : null,
            }.OfType<string>()
        );
    }

    private static bool Matches(string pattern, string text) => AnnotationLabel.Matches(pattern, text);

    private IEnumerable<Span> Marked(Annotation[] annotations, RecordingFile file)
    {
        // `seizure*` must not take `seizure end` for another beginning.
        AnnotationLabel?[] rules = Array.ConvertAll(annotations, annotation =>
            options.AnnotationLabels.FirstOrDefault(rule =>
                Matches(rule.Text, annotation.Text) && !(rule.UntilText is { } until && Matches(until, annotation.Text))
            )
        );
        foreach ((int index, AnnotationLabel? rule) in rules.Index().Where(found => found.Item is not null))
        {
            Annotation mark = annotations[index];
            IEnumerable<Annotation> ends = annotations.Where(
                (other, i) =>
                    other.OnsetSeconds > mark.OnsetSeconds
                    && (rule!.UntilText is { } until ? Matches(until, other.Text) : rules[i] is not null)
            );
            if (rule!.UntilText is null && mark.DurationSeconds == 0 && options.UnannotatedLabel is not null)
            {
                throw new InvalidInputException(
                    Say($"{file.Path}: {Quoted(mark.Text)} at {mark.OnsetSeconds} s has no duration, so it is unknown where ")
                        + $"{Quoted(options.UnannotatedLabel)} resumes. "
                        + $"Name the annotation that ends it in {Parameter("CohortOptions.AnnotationLabels")}, as in BEGIN..END=LABEL."
                );
            }

            yield return new Span(
                mark.OnsetSeconds,
                rule.UntilText is null && mark.DurationSeconds > 0
                    ? mark.OnsetSeconds + mark.DurationSeconds
                    : ends.FirstOrDefault()?.OnsetSeconds ?? file.EndSeconds,
                rule.Label ?? mark.Text
            );
        }
    }

    // Spans of one label that touch become one. Where two labels claim a moment, neither gets it.
    private List<Span> Flatten(Span[] marked, double start, double stop)
    {
        List<Span> flat = [];
        Dictionary<string, int> open = new(LabelComparer.Instance);
        double from = start;
        foreach (
            (double time, string label, int change) in marked
                .SelectMany(span => new[] { (Time: span.Start, span.Label, 1), (Time: span.Stop, span.Label, -1) })
                .OrderBy(edge => edge.Time)
                .Append((stop, "", 0))
        )
        {
            double to = Math.Min(time, stop);
            if (to - from > 1e-6)
            {
                string[] labels = [.. open.Where(count => count.Value > 0).Select(count => count.Key)];
                _disputedSeconds += labels.Length > 1 ? to - from : 0;
                if (
                    (
                        labels is [] ? options.UnannotatedLabel
                        : labels is [var only] ? only
                        : null
                    ) is
                    { } own
                )
                {
                    bool joins = flat is [.., var last] && last.Label == own && last.Stop == from;
                    flat.Add(new Span(joins ? flat[^1].Start : from, to, own));
                    flat.RemoveRange(flat.Count - (joins ? 2 : 0), joins ? 1 : 0);
                }

                from = to;
            }

            open[label] = open.GetValueOrDefault(label) + change;
        }

        return flat;
    }

    private sealed record Span(double Start, double Stop, string Label);
}
