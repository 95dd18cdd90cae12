namespace NeuroML.Recordings;

/// <summary>Cuts recordings into the spans that their annotations label.</summary>
/// <param name="options">The options that say which annotations give which labels.</param>
/// <param name="eventColumn">The column that names the events of a table, or null for the usual ones.</param>
/// <param name="log">The log in which whatever is left out is reported.</param>
internal sealed class AnnotatedSpans(CohortOptions options, string? eventColumn, CohortLog log)
{
    /// <summary>The name of the label column in a cohort that is labelled by annotations.</summary>
    public const string Column = "annotation";

    // A shorter span could not give one epoch.
    private const double ShortestSeconds = 1;

    // Two edges that are closer than this differ only by rounding.
    private const double SameTimeSeconds = 1e-6;

    private static readonly char[] Punctuation = [.. " .,;:!?*'\"()[]"];

    private readonly HashSet<string> _texts = [];
    private readonly HashSet<string> _columns = [];
    private readonly List<string> _unusedFiles = [];
    private double _disputedSeconds;
    private int _briefSpans;

    /// <summary>Returns the labelled spans within one row of the cohort.</summary>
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
        List<Span> spans = Flatten([.. Marked(annotations, file)], start, stop);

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
                    entry.WithSpan(span.Start, span.Stop) with
                    {
                        Label = span.Label,
                        BadSpans = stillBad.Length < file.Marks.BadSpans.Count ? stillBad : null,
                    }
                ),
        ];
        _briefSpans += spans.Count - kept.Length;
        if (kept.Length == 0)
        {
            // A file that is left out shows no warnings of its own, and these may say why.
            _unusedFiles.Add(entry.File);
            log.Warnings.AddRange(lists.SelectMany(list => list.Warnings.Select(warning => $"{list.Path}: {warning}")));
        }

        return kept;
    }

    /// <summary>Says what was left out over the whole cohort, and which texts never occurred.</summary>
    public void Report(string origin)
    {
        string[] patterns = [.. options.AnnotationLabels.SelectMany(rule => rule.Patterns)];
        foreach (string absent in patterns.Where(pattern => !_texts.Any(text => Matches(pattern, text))))
        {
            log.Problems.Add($"{origin}: no recording has the annotation {Quoted(absent)}. {SuggestCure(absent)}");
        }

        // A slip of the keyboard must not turn a seizure into background without a word.
        string[] nearMisses =
        [
            .. _texts
                .Where(text => !patterns.Any(pattern => Matches(pattern, text)))
                .Where(text => patterns.Any(pattern => Matches(pattern, text.Trim(Punctuation))))
                .Select(Quoted),
        ];
        if (nearMisses.Length > 0)
        {
            log.Warnings.Add($"Not labelled, though only punctuation sets them apart: {Listed(nearMisses, 5)}.");
        }

        if (_unusedFiles.Count > 0)
        {
            log.Warnings.Add($"Left out, since no annotation labels any of them: {Listed(_unusedFiles, 3)}.");
        }

        if (_briefSpans > 0)
        {
            log.Warnings.Add($"Left out, since they last under 1 s: {Counted(_briefSpans, "labelled span")}.");
        }

        if (_disputedSeconds > 0)
        {
            log.Warnings.Add(Say($"Left out, since annotations give them two labels: {_disputedSeconds:0.###} s in all."));
        }
    }

    private static bool Matches(string pattern, string text) => AnnotationLabel.Matches(pattern, text);

    /// <summary>Appends a span, or lengthens the last one if it has the same label and ends where this one starts.</summary>
    private static void AppendOrExtend(List<Span> spans, Span next)
    {
        if (spans is [.., var last] && last.Label == next.Label && last.Stop == next.Start)
        {
            spans[^1] = last with { Stop = next.Stop };
        }
        else
        {
            spans.Add(next);
        }
    }

    private string SuggestCure(string absent)
    {
        string cure =
            _texts.Count == 0
                ? "They have none at all: name files that do under `annotation_file`."
                : $"Did you mean {Quoted(Nearest(absent, _texts)!)}? There are: {Listed(_texts.Select(Quoted), 20)}.";
        if (_columns.Count > 1)
        {
            cure += $" {Parameter("CohortOptions.EventColumn")} names events by one of these columns: {Listed(_columns)}.";
        }

        return cure;
    }

    /// <summary>Returns the first rule by which an annotation begins a span, or null if there is none.</summary>
    private AnnotationLabel? RuleFor(Annotation annotation)
    {
        return options.AnnotationLabels.FirstOrDefault(rule => Matches(rule.Text, annotation.Text) && !Ends(rule));

        // `seizure*` must not take `seizure end` for another beginning.
        bool Ends(AnnotationLabel rule) => rule.UntilText is not null && Matches(rule.UntilText, annotation.Text);
    }

    /// <summary>Returns the span that each labelling annotation begins. The spans may overlap.</summary>
    private IEnumerable<Span> Marked(Annotation[] annotations, RecordingFile file)
    {
        AnnotationLabel?[] rules = Array.ConvertAll(annotations, RuleFor);
        foreach ((Annotation mark, AnnotationLabel? rule) in annotations.Zip(rules))
        {
            if (rule is not null)
            {
                yield return new Span(mark.OnsetSeconds, StopOf(mark, rule), rule.Label ?? mark.Text);
            }
        }

        double StopOf(Annotation mark, AnnotationLabel rule)
        {
            if (rule.UntilText is { } until)
            {
                return NextOnset(mark, i => Matches(until, annotations[i].Text));
            }

            if (mark.DurationSeconds > 0)
            {
                return mark.EndSeconds;
            }

            if (mark.DurationSeconds == 0 && options.UnannotatedLabel is not null)
            {
                throw new InvalidInputException(
                    Say($"{file.Path}: {Quoted(mark.Text)} at {mark.OnsetSeconds} s has no duration, so it is unknown where ")
                        + $"{Quoted(options.UnannotatedLabel)} resumes. "
                        + $"Name the annotation that ends it in {Parameter("CohortOptions.AnnotationLabels")}, as in BEGIN..END=LABEL."
                );
            }

            return NextOnset(mark, i => rules[i] is not null);
        }

        double NextOnset(Annotation mark, Func<int, bool> endsSpan)
        {
            Annotation? next = annotations.Where((other, i) => other.OnsetSeconds > mark.OnsetSeconds && endsSpan(i)).FirstOrDefault();
            return next?.OnsetSeconds ?? file.EndSeconds;
        }
    }

    /// <summary>
    /// Sweeps over the spans' edges to make spans that do not overlap. Spans of one label that touch become one. Where two labels claim a
    /// moment, neither gets it.
    /// </summary>
    private List<Span> Flatten(Span[] marked, double start, double stop)
    {
        IEnumerable<Edge> edges = marked
            .SelectMany(span => new[] { new Edge(span.Start, span.Label, Change: 1), new Edge(span.Stop, span.Label, Change: -1) })
            .OrderBy(edge => edge.Time)
            .Append(new Edge(stop, Label: "", Change: 0));

        List<Span> flat = [];
        Dictionary<string, int> openSpans = new(LabelComparer.Instance);
        double from = start;
        foreach (Edge edge in edges)
        {
            double to = Math.Min(edge.Time, stop);
            if (to - from > SameTimeSeconds)
            {
                string[] labels = [.. openSpans.Where(count => count.Value > 0).Select(count => count.Key)];
                string? label = labels.FirstOrDefault() ?? options.UnannotatedLabel;
                if (labels.Length > 1)
                {
                    _disputedSeconds += to - from;
                }
                else if (label is not null)
                {
                    AppendOrExtend(flat, new Span(from, to, label));
                }

                from = to;
            }

            openSpans[edge.Label] = openSpans.GetValueOrDefault(edge.Label) + edge.Change;
        }

        return flat;
    }

    private sealed record Span(double Start, double Stop, string Label);

    /// <summary>A moment at which the number of open spans of a label changes.</summary>
    private readonly record struct Edge(double Time, string Label, int Change);
}
