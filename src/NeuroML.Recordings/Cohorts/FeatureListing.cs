using System.Text.RegularExpressions;

namespace NeuroML.Recordings;

/// <summary>Lists a cohort from a table of ready-made features, with one row or many for each subject.</summary>
internal static partial class FeatureListing
{
    /// <summary>A table that names no recordings, or one that <c>neuroml features</c> wrote.</summary>
    public static bool Is(Table table) =>
        table.Find(TableListing.FileNames) is not null
            ? table.Find("epoch") is not null && table.Find("start_seconds") is not null
            : table.Columns.Any(column =>
                IsNumeric(table, column) && !Design().IsMatch(Table.Key(column)) && table.Find(TableListing.SubjectNames) != column
            ) && !table.Rows.Take(20).SelectMany(row => row.Cells).Any(cell => FileFormats.Ending(cell) is not null);

    public static Listing List(Table table, CohortOptions options, CohortLog log)
    {
        string? file = table.Find(TableListing.FileNames);
        string? subject = table.Find(TableListing.SubjectNames);
        HashSet<string> spokenFor =
        [
            .. options.OtherLabelColumns.Concat(options.Where.Keys).Append(options.LabelColumn ?? "label").Select(Table.Key),
        ];
        string[] columns = [.. table.Columns.Where(column => column != file && column != subject)];

        // Row numbers would give the label away in a table that is sorted by it.
        string[] features =
        [
            .. columns.Where(column =>
                IsNumeric(table, column)
                && !spokenFor.Contains(Table.Key(column))
                && !Design().IsMatch(Table.Key(column))
                && !(table.Rows.Count >= 10 && TextColumns.IsCounter(table.Rows.Select(row => row[column] ?? "")))
            ),
        ];
        string[] metadata = [.. columns.Except(features)];
        if (features.Length == 0)
        {
            throw new InvalidInputException(
                $"{table.Path}: it has no `file` column to name recordings, and no column of features. The columns are: "
                    + $"{Listed(table.Columns, 30)}."
            );
        }

        options.RequireNoRecordings(table.Path);
        log.Warnings.Add(
            $"{table.Path}: it is taken as a table of ready-made features: {Listed(features, 8)}. "
                + "Drop any that is not a measurement, or gives the label away, with a `columns` stage."
        );
        IEnumerable<TableRow> rows = table.Rows;
        if (table.Rows is [_, .., var last] && (last[subject] ?? last[0])?.ToUpperInvariant() is "TOTAL" or "SUM" or "MEAN" or "AVERAGE")
        {
            log.Warnings.Add($"{last.Place}: left out, since it sums up the other rows.");
            rows = rows.SkipLast(1);
        }

        int?[] indices = Array.ConvertAll(features, table.IndexOf);
        return new Listing(table.Path, metadata, [.. rows.Select(row => log.Attempt(() => ListRow(row))).OfType<ListedRow>()])
        {
            FeatureNames = features,
        };

        ListedRow ListRow(TableRow row)
        {
            string? person = TableListing.SubjectOf(row, subject);
            return new ListedRow(row[file] ?? person ?? Say($"line {row.Line}"), table.Path, person, row.Values(metadata))
            {
                Place = row.Place,
                Features =
                [
                    .. features.Select(
                        (name, i) => TextCells.IsMissing(row[indices[i]]) ? float.NaN : (float)row.Number(indices[i], name)!.Value
                    ),
                ],
            };
        }
    }

    // One stray word must be reported, and not turn a feature into metadata.
    private static bool IsNumeric(Table table, string column) =>
        table.IndexOf(column) is var index
        && table.Rows.Take(1000).Select(row => row[index]).OfType<string>().ToArray() is var cells
        && 2 * cells.Count(NumberConvention.IsNumber) > cells.Length;

    [GeneratedRegex(
        @"^(|#|ID|IDX|INDEX|NO\.?|NR\.?|ROW|UNNAMED.*|LABEL|CLASS|GROUP|DIAGNOSIS|CONDITION|TARGET|Y|SITE|SESSION|VISIT|RUN|TRIAL|EPOCH|FOLD|START|STOP|STARTSECONDS|TIME|DATE)$"
    )]
    private static partial Regex Design();
}
