namespace NeuroML;

/// <summary>The status, warnings and notices that the stages so far have recorded for one row.</summary>
/// <param name="Status">Either <c>ok</c>, or <c>no answer: </c> and the reason.</param>
/// <param name="Warnings">Reasons to trust the answer less, each as <c>stage: message</c>.</param>
/// <param name="Notices">What was done as a matter of course, in the same form.</param>
internal sealed record RowNotes(string Status, IReadOnlyList<string> Warnings, IReadOnlyList<string> Notices)
{
    public const string Ok = "ok";
    public const string NoAnswer = "no answer: ";

    // A summary lists up to this many variants of a note, and gives one example of more.
    private const int MostVariantsListed = 3;

    public static RowNotes None { get; } = new(Ok, [], []);

    public static IReadOnlyList<Column> Columns { get; } =
    [
        new Column(ColumnNames.Status, TextDataViewType.Instance).Marked(ColumnNames.FromStage),
        new(ColumnNames.Warnings, Column.Texts),
        new(ColumnNames.Notices, Column.Texts),
        new(ColumnNames.Quality, Column.Texts),
        new(ColumnNames.SignalSummary, TextDataViewType.Instance),
    ];

    /// <summary>The serialized entries of the row's <see cref="QualityRecord"/>.</summary>
    public IReadOnlyList<string> Quality { get; init; } = [];

    /// <summary>The row's serialized <see cref="SignalSummary"/>. It is empty if the row has none.</summary>
    public string Signal { get; init; } = "";

    public bool IsOk => Status == Ok;

    /// <summary>Returns the columns that <see cref="Reader"/> needs. A table that has not come through a stage has none.</summary>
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
        rows.SelectMany(row => row.Notes.Select(note => new FileNote(row.File, note)))
            .GroupBy(note => Opening(note.Text))
            .SelectMany(similar => Summarise([.. similar]));

    /// <summary>Appends a later stage's notes. The first reason for giving no answer is the one that stays.</summary>
    public RowNotes Then(RowNotes later) =>
        new(IsOk ? later.Status : Status, [.. Warnings, .. later.Warnings], [.. Notices, .. later.Notices])
        {
            Quality = [.. Quality, .. later.Quality],
            Signal = Signal.Length > 0 ? Signal : later.Signal,
        };

    /// <summary>Returns a note's first two words, which name the stage and the kind of note, without any that is a number.</summary>
    private static string Opening(string note) => string.Join(' ', note.Split(' ').Take(2).Where(word => !word.Any(char.IsDigit)));

    private static IEnumerable<string> Summarise(FileNote[] similar)
    {
        IGrouping<string, string>[] variants = [.. similar.GroupBy(note => note.Text, note => note.File)];
        if (variants.Length <= MostVariantsListed)
        {
            return variants.Select(files => $"{files.Key} ({NameOrCount([.. files])})");
        }

        int otherFiles = similar.DistinctBy(note => note.File).Count() - 1;
        return [$"{similar[0].Text} ({similar[0].File}; the like in {Counted(otherFiles, "other")})"];

        static string NameOrCount(string[] files) => files.Length == 1 ? files[0] : Counted(files.Length, "recording");
    }

    private sealed record FileNote(string File, string Text);
}
