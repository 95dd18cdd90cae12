namespace NeuroML.Recordings;

/// <summary>Lists a cohort from rows in memory. Messages count the rows from 1.</summary>
internal static class MemoryListing
{
    public const string Origin = "cohort in memory";

    private const string LabelColumn = "label";

    public static Listing List(RecordingRow[] rows)
    {
        Listing listing = ListRows(rows);
        ILookup<string, ListedRow> byName = listing.Rows.ToLookup(row => row.File);
        return listing with { Rows = [.. listing.Rows.Select(WithRecording)] };

        ListedRow WithRecording(ListedRow row, int index) =>
            row with
            {
                File = byName[row.File].Count() > 1 ? $"{row.File} ({row.Path})" : row.File,
                Recording = rows[index].Recording,
            };
    }

    public static Listing List(string[] featureNames, FeatureRow[] rows)
    {
        if (!AreUsableNames(featureNames))
        {
            throw new InvalidInputException(
                $"{Origin}: the features need names that are not blank, and differ by more than case, spaces, hyphens and underscores."
            );
        }

        Listing listing = ListRows(rows);
        return listing with { FeatureNames = featureNames, Rows = [.. listing.Rows.Select(WithFeatures)] };

        ListedRow WithFeatures(ListedRow row, int index)
        {
            ReadOnlyMemory<float> values = rows[index].Values;
            if (values.Length != featureNames.Length)
            {
                throw new InvalidInputException(
                    $"{Origin}, {row.Path}: it has {Counted(values.Length, "value")} for {Counted(featureNames.Length, "feature")}. "
                        + "Give one for each, with NaN for a missing one."
                );
            }

            return row with
            {
                Features = Array.ConvertAll(values.ToArray(), value => float.IsFinite(value) ? value : float.NaN),
            };
        }
    }

    /// <summary>Returns whether some names could be the headings of a table.</summary>
    public static bool AreUsableNames(IReadOnlyList<string> names) =>
        names.Count > 0 && names.Select(Table.Key).Where(key => key.Length > 0).Distinct().Count() == names.Count;

    private static Listing ListRows(CohortRow[] rows)
    {
        if (rows.Length == 0)
        {
            throw new InvalidInputException($"{Origin}: it has no rows.");
        }

        bool hasSubjects = rows.Any(row => Cell(row.Subject) is not null);
        IEnumerable<string> labelColumn = rows.Any(row => Cell(row.Label) is not null) ? [LabelColumn] : [];
        string[] columns = [.. labelColumn.Concat(rows.SelectMany(row => row.Metadata.Keys)).DistinctBy(Table.Key)];
        Dictionary<string, string> columnOfKey = columns.ToDictionary(Table.Key);
        return new Listing(Origin, columns, [.. rows.Select(ListRow)]);

        ListedRow ListRow(CohortRow row, int index)
        {
            string place = Say($"row {index + 1}");
            string? subject = Cell(row.Subject);
            if (hasSubjects && subject is null)
            {
                throw new InvalidInputException(
                    $"{Origin}, {place}: it has no subject. Give it one: without it, one person could be both trained and tested on."
                );
            }

            Dictionary<string, string> values = [];
            foreach ((string name, string text) in row.Metadata.Append(new(LabelColumn, row.Label ?? "")))
            {
                if (Cell(text) is { } value && !values.TryAdd(columnOfKey[Table.Key(name)], value))
                {
                    throw new InvalidInputException($"{Origin}, {place}: it has two values for {Quoted(name)}. Rename or remove one.");
                }
            }

            // The place stands in for the path, by which the loader tells one recording from another.
            return new ListedRow(Cell(row.Name) ?? subject ?? place, place, subject, values) { Place = $"{Origin}, {place}" };
        }
    }

    private static string? Cell(string? text) => Table.Clean(text ?? "") is { Length: > 0 } cell ? cell : null;
}
