namespace NeuroML;

/// <summary>What the stages so far have to say about one row.</summary>
/// <param name="Status"><c>ok</c>, or <c>no answer: </c> and the reason.</param>
/// <param name="Warnings">Reasons to trust the answer less, each as <c>stage: message</c>.</param>
/// <param name="Notices">What was done as a matter of course, in the same form.</param>
internal sealed record RowNotes(string Status, IReadOnlyList<string> Warnings, IReadOnlyList<string> Notices)
{
    public const string Ok = "ok";
    public const string NoAnswer = "no answer: ";

    public static RowNotes None { get; } = new(Ok, [], []);

    public static IReadOnlyList<Column> Columns { get; } =
    [
        new Column(ColumnNames.Status, TextDataViewType.Instance).Marked(ColumnNames.FromStage),
        new(ColumnNames.Warnings, Column.Texts),
        new(ColumnNames.Notices, Column.Texts),
        new(ColumnNames.Quality, Column.Texts),
        new(ColumnNames.SignalSummary, TextDataViewType.Instance),
    ];

    /// <summary>The entries of its <see cref="QualityRecord"/>.</summary>
    public IReadOnlyList<string> Quality { get; init; } = [];

    /// <summary>Its <see cref="SignalSummary"/>, serialized, or empty.</summary>
    public string Signal { get; init; } = "";

    public bool IsOk => Status == Ok;

    /// <summary>The columns that <see cref="Reader"/> needs: none in a table that has not come through a stage.</summary>
    public static IEnumerable<string> Inputs(DataViewSchema schema) =>
        schema.GetColumnOrNull(ColumnNames.Status)?.Has(ColumnNames.FromStage) == true ? Columns.Select(column => column.Name) : [];

    public static Func<RowNotes> Reader(DataViewRow row)
    {
        if (!Inputs(row.Schema).Any())
        {
            return () => None;
        }

        Func<ReadOnlyMemory<char>> status = row.Reader<ReadOnlyMemory<char>>(ColumnNames.Status);
        Func<string[]> warnings = row.TextsReader(ColumnNames.Warnings);
        Func<string[]> notices = row.TextsReader(ColumnNames.Notices);
        Func<string[]> quality = row.TextsReader(ColumnNames.Quality);
        Func<ReadOnlyMemory<char>> signal = row.Reader<ReadOnlyMemory<char>>(ColumnNames.SignalSummary);
        return row.Once(() =>
            new RowNotes(status().ToString(), warnings(), notices()) { Quality = quality(), Signal = signal().ToString() }
        );
    }

    public static Delegate[] GettersOf(Func<RowNotes> read) =>
        [
            Getters.Text(() => read().Status),
            Getters.Texts(() => read().Warnings),
            Getters.Texts(() => read().Notices),
            Getters.Texts(() => read().Quality),
            Getters.Text(() => read().Signal),
        ];

    /// <summary>
    /// Sums up many rows' notes. A stage's notes that begin alike, and differ from one recording to the next, are shown by one example.
    /// </summary>
    public static IEnumerable<string> Gather(IEnumerable<(string File, IEnumerable<string> Notes)> rows) =>
        rows.SelectMany(row => row.Notes.Select(note => (Note: note, row.File)))
            .GroupBy(item => string.Join(' ', item.Note.Split(' ').Take(2).Where(word => !word.Any(char.IsDigit))))
            .SelectMany(stage =>
                stage.GroupBy(item => item.Note, item => item.File).ToArray() is { Length: <= 3 } kinds
                    ? kinds.Select(same => $"{same.Key} ({(same.Count() == 1 ? same.First() : Counted(same.Count(), "recording"))})")
                    :
                    [
                        $"{stage.First().Note} ({stage.First().File}; "
                            + $"the like in {Counted(stage.DistinctBy(item => item.File).Count() - 1, "other")})",
                    ]
            );

    public RowNotes Then(RowNotes later) =>
        new(IsOk ? later.Status : Status, [.. Warnings, .. later.Warnings], [.. Notices, .. later.Notices])
        {
            Quality = [.. Quality, .. later.Quality],
            Signal = Signal.Length > 0 ? Signal : later.Signal,
        };
}
