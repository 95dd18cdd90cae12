namespace NeuroML.Recordings;

/// <summary>How to take a cohort.</summary>
public sealed record CohortOptions
{
    /// <summary>The column that holds the classes. Null takes <c>label</c> if there is one.</summary>
    public string? LabelColumn { get; init; }

    /// <summary>Takes the labels from the recordings' annotations instead of a column. Each labelled span becomes a row.</summary>
    public IReadOnlyList<AnnotationLabel> AnnotationLabels { get; init; } = [];

    /// <summary>With <see cref="AnnotationLabels"/>: the class of all the time that they do not cover. Null leaves that time out.</summary>
    public string? UnannotatedLabel { get; init; }

    /// <summary>
    /// With <see cref="AnnotationLabels"/>: the column of the tables of events that holds their texts, such as <c>value</c>. Null takes
    /// <c>trial_type</c> and its like.
    /// </summary>
    public string? EventColumn { get; init; }

    /// <summary>Keeps only the rows that have these values, such as <c>task</c> = <c>rest</c>.</summary>
    public IReadOnlyDictionary<string, string> Where { get; init; } = new Dictionary<string, string>();

    /// <summary>Metadata, such as <c>age</c> = <c>71</c>, for every row that has none of that name.</summary>
    public IReadOnlyDictionary<string, string> Metadata { get; init; } = new Dictionary<string, string>();

    /// <summary>
    /// Makes one row of those that share their subject, label, <c>session</c> and <c>task</c>. Each stays a segment of its own.
    /// </summary>
    public bool JoinSessions { get; init; }

    /// <summary>Leaves out files that cannot be read, and lists them in <see cref="Cohort.Skipped"/>, instead of failing.</summary>
    public bool SkipUnreadable { get; init; }

    /// <summary>The table's code page, such as <c>windows-1251</c>, if it is not Unicode.</summary>
    public string? Encoding { get; init; }

    /// <summary>Electrode places that replace the standard ones, as <see cref="Electrodes.ReadPositions"/> gives them.</summary>
    public IReadOnlyList<ElectrodePosition> Positions { get; init; } = [];

    /// <summary>
    /// What the files leave unsaid. A row's own <c>sample_rate</c>, <c>channels</c>, <c>unit</c> and <c>variable</c> come first.
    /// </summary>
    public ReadOptions Read { get; init; } = new();

    /// <summary>Columns that the same run learns too, which must not serve as features.</summary>
    internal IReadOnlyList<string> OtherLabelColumns { get; init; } = [];

    /// <summary>Whether some option means something only for a cohort, even one of a single file.</summary>
    internal bool NeedsCohort =>
        AnnotationLabels.Count > 0 || UnannotatedLabel is not null || EventColumn is not null || Positions.Count > 0 || SkipUnreadable;

    internal void Check()
    {
        if (EventColumn is not null && AnnotationLabels.Count == 0)
        {
            throw new InvalidInputException($"{Parameter("CohortOptions.EventColumn")} says where to look for annotations. "
                + $"Name those with {Parameter("CohortOptions.AnnotationLabels")}.");
        }

        if (AnnotationLabels.Count > 0 ? LabelColumn is not null : UnannotatedLabel is not null)
        {
            throw new InvalidInputException(
                LabelColumn is not null && AnnotationLabels.Count > 0
                    ? $"Labels come from a column or from annotations. "
                        + $"Give either {Parameter("CohortOptions.LabelColumn")} or {Parameter("CohortOptions.AnnotationLabels")}."
                    : $"{Parameter("CohortOptions.UnannotatedLabel")} labels the time between annotations. "
                        + $"Name those with {Parameter("CohortOptions.AnnotationLabels")}."
            );
        }
    }

    /// <summary>Refuses the options that only a table can honour.</summary>
    internal void RequireNoTable(string files) =>
        Refuse(
            LabelColumn is not null ? Parameter("CohortOptions.LabelColumn")
                : Where.Count > 0 ? Parameter("CohortOptions.Where")
                : Encoding is not null ? Parameter("CohortOptions.Encoding")
                : JoinSessions ? Parameter("CohortOptions.JoinSessions")
                : null,
            files,
            "is for a cohort's table, and single recordings have none"
        );

    /// <summary>Refuses the options that only recordings can honour.</summary>
    internal void RequireNoRecordings(string table) =>
        Refuse(
            AnnotationLabels.Count > 0 ? Parameter("CohortOptions.AnnotationLabels")
                : Positions.Count > 0 ? Parameter("CohortOptions.Positions")
                : SkipUnreadable ? Parameter("CohortOptions.SkipUnreadable")
                : JoinSessions ? Parameter("CohortOptions.JoinSessions")
                : Read != new ReadOptions() ? "an option on how to read files"
                : null,
            table,
            "is for recordings, and this table holds features"
        );

    private static void Refuse(string? flag, string path, string reason)
    {
        if (flag is not null)
        {
            throw new InvalidInputException($"{path}: {flag} {reason}. Leave it out.");
        }
    }
}
