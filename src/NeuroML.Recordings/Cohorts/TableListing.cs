namespace NeuroML.Recordings;

/// <summary>Lists a cohort from a table with a <c>file</c> column.</summary>
internal static class TableListing
{
    public static readonly string[] FileNames = ["file", "filename", "path", "filepath"];
    public static readonly string[] SubjectNames = ["subject", "subject_id", "participant_id", "participant", "patient_id", "patient"];

    public static Table Open(string path, CohortOptions options) =>
        Table.Read(path, [.. FileNames, .. SubjectNames, options.LabelColumn ?? "label"], options.Encoding);

    public static Listing List(Table table, CohortLog log)
    {
        log.Warnings.AddRange(table.Warnings.Select(warning => $"{table.Path}: {warning}"));
        string file = table.Find(FileNames) ?? throw new InvalidInputException(
            $"{table.Path}: there is no `file` column to name the recordings. The columns are: {Listed(table.Columns, 30)}.");
        string? subject = table.Find(SubjectNames);
        string?[] own = [file, subject, table.Find("start"), table.Find("stop"), table.Find("sample_rate"), table.Find("channels"), table.Find("unit")];
        string[] columns = [.. table.Columns.Where(column => !own.Contains(column))];
        if (table.Find("start") is not null && table.Find("stop") is null && table.Find("end", "duration") is { } near)
        {
            log.Warnings.Add($"{table.Path}: `{near}` is taken as metadata, so each span runs from `start` to the end of its file. Spans end at `stop`.");
        }

        FileFinder finder = new(Path.GetDirectoryName(table.Path) ?? "");
        return new Listing(table.Path, columns, [.. table.Rows.Select(row => log.Attempt(() => ListRow(row))).OfType<ListedRow>()]);

        ListedRow ListRow(TableRow row)
        {
            string name = row[file] ?? throw new InvalidInputException($"{row.Place}: the `{file}` cell is empty. Fill it in, or remove the row.");
            string? person = subject is null ? null : row[subject] ?? throw new InvalidInputException(
                $"{row.Place}: the `{subject}` cell is empty. Fill it in: without it, one person could be both trained and tested on.");
            (double? start, double? stop, double? rate) = (row.Number("start"), row.Number("stop"), row.Number("sample_rate"));
            if (start < 0 || stop <= (start ?? 0))
            {
                throw new InvalidInputException(Say($"{row.Place}: the span from {start ?? 0} to {stop} is not valid. Give seconds, with 0 ≤ start < stop."));
            }

            return new ListedRow(name, finder.Find(name), person, columns.Where(column => row[column] is not null).ToDictionary(column => column, column => row[column]!))
            {
                Place = row.Place,
                StartSeconds = start,
                StopSeconds = stop,
                SampleRate = rate <= 0 ? throw new InvalidInputException(Say($"{row.Place}: `sample_rate` is {rate}. Give it in Hz.")) : rate,
                Channels = row["channels"],
                Unit = row["unit"],
            };
        }
    }
}
