namespace NeuroML.Recordings;

/// <summary>How to take a cohort.</summary>
public sealed record CohortOptions
{
    /// <summary>The column that holds the classes. Null takes <c>label</c> if there is one.</summary>
    public string? LabelColumn { get; init; }

    /// <summary>Keeps only the rows that have these values, such as <c>task</c> = <c>rest</c>.</summary>
    public IReadOnlyDictionary<string, string> Where { get; init; } = new Dictionary<string, string>();

    /// <summary>Leaves out files that cannot be read, and lists them in <see cref="Cohort.Skipped"/>, instead of failing.</summary>
    public bool SkipUnreadable { get; init; }

    /// <summary>The table's code page, such as <c>windows-1251</c>, if it is not Unicode.</summary>
    public string? Encoding { get; init; }

    /// <summary>What the files leave unsaid. A row's own <c>sample_rate</c>, <c>channels</c> and <c>unit</c> come first.</summary>
    public ReadOptions Read { get; init; } = new();

    /// <summary>Refuses the options that only a table can honour.</summary>
    internal void RequireNoTable(string files)
    {
        if ((LabelColumn is not null ? "--label" : Where.Count > 0 ? "--where" : Encoding is not null ? "--encoding" : null) is { } flag)
        {
            throw new InvalidInputException($"{files}: {flag} is for a cohort's table, and single recordings have none. Leave it out.");
        }
    }
}
