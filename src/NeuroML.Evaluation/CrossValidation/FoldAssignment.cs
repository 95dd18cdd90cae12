namespace NeuroML.Evaluation;

/// <summary>The fold in which each labelled row is tested.</summary>
/// <param name="Repeats">For each repeat, every row's fold, or <see cref="TrainingOnly"/>.</param>
/// <param name="Design">The split in words.</param>
internal sealed record FoldAssignment(int[][] Repeats, string Design)
{
    /// <summary>Stands in place of a fold for a row that is never tested.</summary>
    public const int TrainingOnly = -1;

    private const int MaxListedColumns = 30;

    /// <summary>Assigns whole subjects to folds in the way that the options ask for.</summary>
    /// <param name="data">The view that the rows come from.</param>
    /// <param name="rows">The rows that have a label.</param>
    /// <param name="strata">Each row's stratum, such as its class.</param>
    /// <param name="options">The way to split.</param>
    /// <param name="seed">Decides which subjects go together.</param>
    /// <param name="origin">What messages call the data.</param>
    public static FoldAssignment Of(
        IDataView data,
        LabelledRow[] rows,
        string[] strata,
        CrossValidationOptions options,
        int seed,
        string origin
    )
    {
        string[] subjects = Array.ConvertAll(rows, row => row.Subject);
        if (options.LeaveOneOut is { } name)
        {
            bool isBySubject = Table.Key(name) == Table.Key(options.SubjectColumnName ?? ColumnNames.Subject);
            return LeaveOneOut(isBySubject ? subjects : ReadColumn(data, rows, name, origin), name, origin);
        }

        if (options.HoldOutWhere is var (column, value))
        {
            return HoldOutWhere(ReadColumn(data, rows, column, origin), column, value, origin);
        }

        if (options.HoldOutShare is { } share)
        {
            return HoldOutShare(subjects, strata, share, seed);
        }

        int folds = options.Folds ?? CrossValidationOptions.DefaultFolds;
        return RepeatedFolds(subjects, strata, folds, options.Repeats ?? CrossValidationOptions.DefaultRepeats, seed);
    }

    private static FoldAssignment RepeatedFolds(string[] subjects, string[] strata, int folds, int repeats, int seed)
    {
        List<string> names = [.. strata.Distinct().Order(StringComparer.Ordinal)];
        int[] stratumIndices = Array.ConvertAll(strata, names.IndexOf);
        int[] Assign(int repeat) => SubjectFolds.Assign(subjects, stratumIndices, folds, SplitMix.Derive(seed, repeat));
        return new FoldAssignment([.. Enumerable.Range(0, repeats).Select(Assign)], Say($"{folds} folds, {Counted(repeats, "repeat")}"));
    }

    private static FoldAssignment LeaveOneOut(string[] groups, string name, string origin)
    {
        Dictionary<string, int> foldOfGroup = groups
            .Distinct()
            .Order(StringComparer.Ordinal)
            .Index()
            .ToDictionary(group => group.Item, group => group.Index);
        if (foldOfGroup.Count < 2 || foldOfGroup.ContainsKey(""))
        {
            throw new InvalidInputException(
                $"{origin}: to leave one `{name}` out, every labelled row needs one, and they must not all be the same."
            );
        }

        int[] folds = Array.ConvertAll(groups, group => foldOfGroup[group]);
        return new FoldAssignment([folds], Say($"leaving one {name} out, {foldOfGroup.Count} folds"));
    }

    private static FoldAssignment HoldOutWhere(string[] values, string column, string wanted, string origin)
    {
        int[] folds = Array.ConvertAll(values, value => value.Equals(wanted, StringComparison.OrdinalIgnoreCase) ? 0 : TrainingOnly);
        if (!folds.Contains(0))
        {
            throw new InvalidInputException(
                $"{origin}: no labelled row has {Quoted(wanted)} as its `{column}`. They have: {Listed(values.Distinct())}."
            );
        }

        return new FoldAssignment([folds], $"holding out the rows whose {column} is {wanted}");
    }

    private static FoldAssignment HoldOutShare(string[] subjects, string[] strata, double share, int seed)
    {
        // Subjects are alike if their rows have the same set of strata. Of each kind, at least one is tested and one is trained on.
        IEnumerable<IGrouping<string, string>> kinds = Enumerable
            .Range(0, subjects.Length)
            .GroupBy(row => subjects[row], row => strata[row])
            .OrderBy(subject => subject.Key, StringComparer.Ordinal)
            .GroupBy(subject => string.Join('\0', subject.Distinct().Order(StringComparer.Ordinal)), subject => subject.Key);
        SplitMix random = new(seed);
        HashSet<string> heldOut = [];
        foreach (IGrouping<string, string> alike in kinds)
        {
            int wanted = Math.Max(1, (int)Math.Round(share * alike.Count()));
            heldOut.UnionWith(alike.OrderBy(_ => random.NextDouble()).Take(Math.Min(alike.Count() - 1, wanted)));
        }

        int[] folds = Array.ConvertAll(subjects, subject => heldOut.Contains(subject) ? 0 : TrainingOnly);
        return new FoldAssignment([folds], Say($"holding out {heldOut.Count} of {Counted(subjects.Distinct().Count(), "subject")}"));
    }

    private static string[] ReadColumn(IDataView data, LabelledRow[] rows, string name, string origin)
    {
        string[] columns = [.. data.Schema.Where(CanSplitBy).Select(column => column.Name)];
        string? found = Array.Find(columns, column => Table.Key(column) == Table.Key(name));
        if (found is null)
        {
            throw new InvalidInputException(
                $"{origin}: there is no column {Quoted(name)} to split by. There are: {Listed(columns, MaxListedColumns)}."
            );
        }

        string[] values = data.Collect([found], row => row.TextReader(found));
        return Array.ConvertAll(rows, row => values[row.Index]);
    }

    private static bool CanSplitBy(DataViewSchema.Column column) =>
        !column.IsHidden
        && column.Type is PrimitiveDataViewType
        && (column.Name == ColumnNames.Subject || !ColumnNames.All.Contains(column.Name));
}
