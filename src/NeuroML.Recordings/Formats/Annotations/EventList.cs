namespace NeuroML.Recordings;

/// <summary>The annotations of a file of their own, such as a BIDS <c>events.tsv</c> or a hypnogram.</summary>
/// <param name="Path">The file.</param>
/// <param name="Events">Each annotation under its usual text, with the row that it came from if the file is a table.</param>
internal sealed record EventList(string Path, IReadOnlyList<(Annotation Annotation, TableRow? Row)> Events)
{
    /// <summary>The columns that could name an event, which are all but those of times.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>The moment from which the onsets count, if the file states one.</summary>
    public DateTime? Origin { get; init; }

    /// <summary>Whether the onsets were written as dates, and so mean nothing without the recording's start.</summary>
    public bool HasDatedOnsets { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IEnumerable<Annotation> Annotations => Events.Select(listed => listed.Annotation);

    /// <summary>Returns the events under the texts in one column. Those whose cell is blank are left out.</summary>
    public IEnumerable<Annotation> NamedBy(string column) =>
        Events.Where(listed => listed.Row?[column] is not null).Select(listed => listed.Annotation with { Text = listed.Row![column]! });

    /// <summary>Returns the same events, some seconds later.</summary>
    public EventList Shifted(double seconds) =>
        this with
        {
            Events =
            [
                .. Events.Select(listed =>
                    (listed.Annotation with { OnsetSeconds = Math.Round(listed.Annotation.OnsetSeconds + seconds, 9) }, listed.Row)
                ),
            ],
        };
}
