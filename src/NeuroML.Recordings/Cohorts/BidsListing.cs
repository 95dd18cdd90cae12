namespace NeuroML.Recordings;

/// <summary>
/// Lists a BIDS folder: its recordings, with the columns of participants.tsv, sessions.tsv and scans.tsv, and the names' entities.
/// </summary>
internal static class BidsListing
{
    private static readonly (string Entity, string Column)[] Entities =
    [
        ("ses", "session"),
        ("task", "task"),
        ("acq", "acquisition"),
        ("run", "run"),
    ];

    public static bool IsBids(string folder) => Recordings(folder).Any();

    public static Listing List(string folder, CohortOptions options, CohortLog log)
    {
        List<string> columns = [];
        Dictionary<string, (Table Table, ILookup<string, TableRow> Rows)?> tables = [];
        string participants = Path.Combine(folder, "participants.tsv");
        ListedRow[] rows = [.. Recordings(folder).Order(StringComparer.Ordinal).Select(ListRow)];
        if (tables[participants] is { } listed)
        {
            HashSet<string> recorded = [.. rows.Select(row => Id(row.Subject))];
            if (
                listed.Rows.Where(group => !recorded.Contains(group.Key)).Select(group => group.First()["participant_id"] ?? "").ToArray()
                is [_, ..] absent
            )
            {
                log.Warnings.Add($"{participants}: there is no EEG file for {Listed(absent)}.");
            }
        }

        return new Listing(File.Exists(participants) ? participants : folder, columns, rows);

        ListedRow ListRow(string path)
        {
            BidsName name = BidsName.Of(path);
            string file = Path.GetRelativePath(folder, path).Replace('\\', '/');
            string subject = file.Split('/')[0];
            string visit = Path.GetDirectoryName(Path.GetDirectoryName(path))!;
            string prefix = name["ses"] is { } session ? $"{subject}_ses-{session}" : subject;
            Dictionary<string, string> values = [];
            Join(participants, "participant_id", subject, values);
            Join(Path.Combine(folder, subject, $"{subject}_sessions.tsv"), "session_id", name["ses"], values);
            Join(Path.Combine(visit, $"{prefix}_scans.tsv"), "filename", $"eeg/{Path.GetFileName(path)}", values);
            Array.ForEach(Entities, entity => Set(values, entity.Column, name[entity.Entity], listBlank: false));
            return new ListedRow(file, path, subject, values);
        }

        void Join(string path, string key, string? id, Dictionary<string, string> values)
        {
            if (!tables.TryGetValue(path, out (Table Table, ILookup<string, TableRow> Rows)? found))
            {
                Table? table = File.Exists(path) ? Table.Read(path, [key], options.Encoding) : null;
                log.Warnings.AddRange(table?.Warnings.Select(warning => $"{path}: {warning}") ?? []);
                tables[path] = found = table is null ? null : (table, table.Rows.ToLookup(row => Id(row[key])));
            }

            TableRow[] matches = [.. found?.Rows[Id(id)] ?? []];
            if (matches.Any(other => !other.Cells.SequenceEqual(matches[0].Cells)))
            {
                log.Problems.Add($"{matches[1].Place}: {id} is listed a second time, with other values. Keep one row for it.");
            }

            foreach (string column in found?.Table.Columns.Where(column => Table.Key(column) != Table.Key(key)) ?? [])
            {
                Set(values, column, matches.FirstOrDefault()?[column], listBlank: true);
            }
        }

        void Set(Dictionary<string, string> values, string column, string? value, bool listBlank)
        {
            string? known = columns.Find(other => Table.Key(other) == Table.Key(column));
            if (known is null && (value is not null || listBlank))
            {
                columns.Add(column);
            }

            if (value is not null)
            {
                values[known ?? column] = value;
            }
        }
    }

    // Tables often leave out the prefix that the folders have.
    private static string Id(string? id) =>
        (id ?? "").Replace('\\', '/').ToUpperInvariant() switch
        {
            ['S', 'U', 'B', '-', .. var rest] => rest,
            ['S', 'E', 'S', '-', .. var rest] => rest,
            var whole => whole,
        };

    private static IEnumerable<string> Recordings(string folder) =>
        Directory
            .EnumerateDirectories(folder, "sub-*")
            .SelectMany(subject => Directory.EnumerateDirectories(subject, "ses-*").Prepend(subject))
            .Select(visit => Path.Combine(visit, "eeg"))
            .Where(Directory.Exists)
            .SelectMany(Directory.EnumerateFiles)
            .Where(file => BidsName.OfRecording(file) is not null && FileFormats.MayBeRecording(file));
}
