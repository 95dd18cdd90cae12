namespace NeuroML.Recordings;

/// <summary>Lists a cohort from a table with a <c>file</c> column.</summary>
internal static class TableListing
{
    public static readonly string[] FileNames = ["file", "filename", "path", "filepath"];
    public static readonly string[] SubjectNames = ["subject", "subject_id", "participant_id", "participant", "patient_id", "patient"];

    private static readonly string[] ReservedColumns = ["start", "stop", "sample_rate", "channels", "unit", "variable", "annotation_file"];

    public static Table Open(string path, CohortOptions options) =>
        Table.Read(path, [.. FileNames, .. SubjectNames, options.LabelColumn ?? "label"], options.Encoding);

    /// <summary>Returns whether a text file is a table of people, with their files or their features, rather than a recording.</summary>
    public static bool IsTable(string path)
    {
        try
        {
            HashSet<string> keys = [.. FileNames.Concat(SubjectNames).Append("label").Select(Table.Key)];
            bool hasKeyColumn = TextLayout
                .FirstLines(TextFile.Opener(path))
                .Take(Table.MaxTitleRows)
                .SelectMany(line => line.Split(',', ';', '\t', '|'))
                .Any(cell => keys.Contains(Table.Key(cell.Trim(' ', '"'))));

            // A recording may carry its subject and label in every row, but then it has electrodes or a time too.
            return hasKeyColumn && !TextRecordingReader.HoldsSamples(path, named: true);
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    /// <summary>Returns a row's subject, or null if the table has no column for it.</summary>
    public static string? SubjectOf(TableRow row, string? column)
    {
        if (column is not null && row[column] is null)
        {
            throw new InvalidInputException(
                $"{row.Place}: the `{column}` cell is empty. Fill it in: without it, one person could be both trained and tested on."
            );
        }

        return row[column];
    }

    public static Listing List(Table table, CohortOptions options, CohortLog log)
    {
        log.Warnings.AddRange(table.Warnings.Select(warning => $"{table.Path}: {warning}"));
        if (FeatureListing.Is(table))
        {
            return FeatureListing.List(table, options, log);
        }

        if (table.Find(FileNames) is not { } file)
        {
            throw new InvalidInputException(
                $"{table.Path}: there is no `file` column to name the recordings. The columns are: {Listed(table.Columns, 30)}."
            );
        }

        string? subject = table.Find(SubjectNames);
        string?[] reserved = [file, subject, .. ReservedColumns.Select(name => table.Find(name))];
        string[] columns = [.. table.Columns.Where(column => !reserved.Contains(column))];
        if (table.Find("start") is not null && table.Find("stop") is null && table.Find("end", "duration") is { } near)
        {
            log.Warnings.Add(
                $"{table.Path}: `{near}` is taken as metadata, so each span runs from `start` to the end of its file. Spans end at `stop`."
            );
        }

        FileFinder finder = new(Path.GetDirectoryName(table.Path) ?? "");
        FileFinder besideTarget = new(Path.GetDirectoryName(Links.Resolve(table.Path)) ?? "");
        return new Listing(table.Path, columns, [.. table.Rows.Select(row => log.Attempt(() => ListRow(row))).OfType<ListedRow>()]);

        // The paths in a table that is reached through a link may start from the link's folder or from the table's own.
        string Find(string name)
        {
            string path = finder.Find(name);
            if (File.Exists(path))
            {
                return path;
            }

            string other = besideTarget.Find(name);
            return File.Exists(other) ? other : path;
        }

        ListedRow ListRow(TableRow row)
        {
            if (row[file] is not { } name)
            {
                throw new InvalidInputException($"{row.Place}: the `{file}` cell is empty. Fill it in, or remove the row.");
            }

            string? person = SubjectOf(row, subject) ?? SubjectIds.InFileName(name);
            double? start = row.Number("start");
            double? stop = row.Number("stop");
            double? rate = row.Number("sample_rate");
            if (start < 0 || stop <= (start ?? 0))
            {
                throw new InvalidInputException(
                    Say($"{row.Place}: the span from {start ?? 0} to {stop} is not valid. Give seconds, with 0 ≤ start < stop.")
                );
            }

            if (rate <= 0)
            {
                throw new InvalidInputException(Say($"{row.Place}: `sample_rate` is {rate}. Give it in Hz."));
            }

            return new ListedRow(name, Find(name), person, row.Values(columns))
            {
                Place = row.Place,
                StartSeconds = start,
                StopSeconds = stop,
                SampleRate = rate,
                Channels = row["channels"],
                Unit = row["unit"],
                Variable = row["variable"],
                AnnotationFile = row["annotation_file"] is { } annotations ? Find(annotations) : null,
            };
        }
    }
}
