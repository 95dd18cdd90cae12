using System.Text.RegularExpressions;

namespace NeuroML.Recordings;

/// <summary>Lists a cohort from a table of ready-made features, with one row or many for each subject.</summary>
internal static partial class FeatureListing
{
    // Only this many rows are looked at to tell what a column holds.
    private const int RowsSearchedForFiles = 20;
    private const int RowsSearchedForNumbers = 1000;

    // In a shorter table, a real measurement might count up by chance.
    private const int FewestRowsForCounter = 10;

    /// <summary>Returns whether a table holds features: it names no recordings, or <c>neuroml features</c> wrote it.</summary>
    public static bool Is(Table table)
    {
        if (table.Find(TableListing.FileNames) is not null)
        {
            return table.Find("epoch") is not null && table.Find("start_seconds") is not null;
        }

        string? subject = table.Find(TableListing.SubjectNames);
        if (!table.Columns.Any(column => column != subject && IsMeasurement(table, column)))
        {
            return false;
        }

        // A table that names files under an unknown heading is a table of recordings with a mistake in it.
        return table.Rows.Take(RowsSearchedForFiles).SelectMany(row => row.Cells).All(cell => FileFormats.Ending(cell) is null);
    }

    public static Listing List(Table table, CohortOptions options, CohortLog log)
    {
        string? file = table.Find(TableListing.FileNames);
        string? subject = table.Find(TableListing.SubjectNames);
        string?[] named = [options.LabelColumn ?? "label", options.WeightColumn, .. options.OtherLabelColumns, .. options.Where.Keys];
        HashSet<string> reserved = [.. named.OfType<string>().Select(Table.Key)];
        string[] columns = [.. table.Columns.Where(column => column != file && column != subject)];
        string[] features =
        [
            .. columns.Where(column => IsMeasurement(table, column) && !reserved.Contains(Table.Key(column)) && !IsCounter(table, column)),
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
        if (table.Rows.Count > 1 && IsSummaryRow(table.Rows[^1], subject))
        {
            log.Warnings.Add($"{table.Rows[^1].Place}: left out, since it sums up the other rows.");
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
                Features = [.. features.Select((name, i) => ReadFeature(row, indices[i], name))],
            };
        }
    }

    private static float ReadFeature(TableRow row, int? index, string column) =>
        TextCells.IsMissing(row[index]) ? float.NaN : (float)row.Number(index, column)!.Value;

    private static bool IsSummaryRow(TableRow row, string? subjectColumn) =>
        (row[subjectColumn] ?? row[0])?.ToUpperInvariant() is "TOTAL" or "SUM" or "MEAN" or "AVERAGE";

    private static bool IsMeasurement(Table table, string column) => IsNumeric(table, column) && !DesignColumn().IsMatch(Table.Key(column));

    // Row numbers would give the label away in a table that is sorted by it.
    private static bool IsCounter(Table table, string column) =>
        table.Rows.Count >= FewestRowsForCounter && TextColumns.IsCounter(table.Rows.Select(row => row[column] ?? ""));

    // A majority of numbers is enough, since one stray word must be reported, and not turn a feature into metadata.
    private static bool IsNumeric(Table table, string column)
    {
        int? index = table.IndexOf(column);
        string[] cells = [.. table.Rows.Take(RowsSearchedForNumbers).Select(row => row[index]).OfType<string>()];
        return 2 * cells.Count(NumberConvention.IsNumber) > cells.Length;
    }

    /// <summary>Matches the names of columns that describe a study's design, and so are never features.</summary>
    [GeneratedRegex(
        @"^(|#|ID|IDX|INDEX|NO\.?|NR\.?|ROW|UNNAMED.*|LABEL|CLASS|GROUP|DIAGNOSIS|CONDITION|TARGET|Y"
            + "|SITE|SESSION|VISIT|RUN|TRIAL|EPOCH|FOLD|START|STOP|STARTSECONDS|TIME|DATE)$"
    )]
    private static partial Regex DesignColumn();
}
