namespace NeuroML.Evaluation;

/// <summary>The fold in which each row is tested, for each repeat; −1 for a row that only trains.</summary>
internal sealed record Dealing(int[][] Repeats, string Design)
{
    /// <param name="data">The view that the rows come from.</param>
    /// <param name="rows">Those with a label.</param>
    /// <param name="people">For each row, who it belongs to. Subjects who share a signal count as one.</param>
    /// <param name="options">The way to split.</param>
    /// <param name="seed">Decides the deal.</param>
    /// <param name="origin">What messages call the data.</param>
    public static Dealing Of(IDataView data, LabelledRow[] rows, string[] people, CrossValidationOptions options, int seed, string origin)
    {
        List<string> classes = [.. rows.Select(row => row.Label).Distinct().Order(StringComparer.Ordinal)];
        int[] Deal(int folds, int repeat) =>
            SubjectFolds.Assign(people, [.. rows.Select(row => classes.IndexOf(row.Label))], folds, SplitMix.Derive(seed, repeat));
        if (options.LeaveOneOut is { } name)
        {
            string[] groups = Table.Key(name) == Table.Key(options.SubjectColumnName ?? ColumnNames.Subject) ? people : Values(name);
            Dictionary<string, int> folds = groups
                .Distinct()
                .Order(StringComparer.Ordinal)
                .Index()
                .ToDictionary(group => group.Item, group => group.Index);
            return folds.Count < 2 || folds.ContainsKey("")
                ? throw new InvalidInputException(
                    $"{origin}: to leave one `{name}` out, every labelled row needs one, and they must not all be the same."
                )
                : new Dealing(
                    [
                        [.. groups.Select(group => folds[group])],
                    ],
                    Say($"leaving one {name} out, {folds.Count} folds")
                );
        }

        if (options.HoldOutWhere is var (column, wanted))
        {
            string[] values = Values(column);
            int[] held = [.. values.Select(value => value.Equals(wanted, StringComparison.OrdinalIgnoreCase) ? 0 : -1)];
            return held.Contains(0)
                ? new Dealing([held], $"holding out the rows whose {column} is {wanted}")
                : throw new InvalidInputException(
                    $"{origin}: no labelled row has {Quoted(wanted)} as its `{column}`. They have: {Listed(values.Distinct())}."
                );
        }

        if (options.HoldOutShare is { } share)
        {
            SplitMix random = new(seed);
            HashSet<string> held =
            [
                .. people
                    .Zip(rows)
                    .GroupBy(row => row.First, row => row.Second.Label)
                    .OrderBy(own => own.Key, StringComparer.Ordinal)
                    .GroupBy(own => string.Join('\0', own.Distinct().Order(StringComparer.Ordinal)), own => own.Key)
                    .SelectMany(alike =>
                        alike
                            .OrderBy(_ => random.NextDouble())
                            .Take(Math.Min(alike.Count() - 1, Math.Max(1, (int)Math.Round(share * alike.Count()))))
                    ),
            ];
            return new Dealing(
                [
                    [.. people.Select(person => held.Contains(person) ? 0 : -1)],
                ],
                Say($"holding out {held.Count} of {Counted(people.Distinct().Count(), "subject")}")
            );
        }

        int count = options.Folds ?? CrossValidationOptions.UsualFolds;
        int repeats = options.Repeats ?? CrossValidationOptions.UsualRepeats;
        return new Dealing(
            [.. Enumerable.Range(0, repeats).Select(repeat => Deal(count, repeat))],
            Say($"{count} folds, {Counted(repeats, "repeat")}")
        );

        string[] Values(string typed)
        {
            string[] names =
            [
                .. data
                    .Schema.Where(own =>
                        !own.IsHidden
                        && own.Type is PrimitiveDataViewType
                        && !ColumnNames.All.Except([ColumnNames.Subject]).Contains(own.Name)
                    )
                    .Select(own => own.Name),
            ];
            string found = Array.Find(names, own => Table.Key(own) == Table.Key(typed))
                ?? throw new InvalidInputException(
                    $"{origin}: there is no column {Quoted(typed)} to split by. There are: {Listed(names, 30)}."
                );
            string[] all = data.Collect([found], row => row.TextReader(found));
            return Array.ConvertAll(rows, row => all[row.Index]);
        }
    }
}
