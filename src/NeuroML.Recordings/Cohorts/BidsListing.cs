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
        ("desc", "desc"),
    ];

    public static bool IsBids(string folder) => Recordings(folder).Any();

    public static Listing List(string folder, CohortOptions options, CohortLog log)
    {
        List<string> columns = [];
        Dictionary<string, (Table Table, ILookup<string, TableRow> Rows)?> tables = [];
        string[] roots = Roots(folder);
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

        string? origin = roots.Select(root => Path.Combine(root, "participants.tsv")).LastOrDefault(path => tables[path] is not null);
        IEnumerable<string> others = EegFolders(folder).SelectMany(Directory.EnumerateFileSystemEntries).Where(MayBeUnread);
        return new Listing(origin ?? folder, columns, rows)
        {
            Folder = folder,
            EmptyTables = [.. tables.Where(table => table.Value is null && File.Exists(table.Key)).Select(table => table.Key)],
            OtherFiles = [.. others.Select(Relative).Order(StringComparer.Ordinal)],
        };

        string Relative(string path) => Path.GetRelativePath(folder, path).Replace('\\', '/');

        ListedRow ListRow(string path)
        {
            BidsName name = BidsName.Of(path);
            string file = Relative(path);
            string subject = file.Split('/')[0];
            string visit = Path.GetDirectoryName(Path.GetDirectoryName(file))!;
            string prefix = name["ses"] is { } session ? $"{subject}_ses-{session}" : subject;
            Dictionary<string, string> values = [];
            foreach (string root in roots)
            {
                Join(Path.Combine(root, "participants.tsv"), "participant_id", subject, values, Id);
                Join(Path.Combine(root, subject, $"{subject}_sessions.tsv"), "session_id", name["ses"], values, Id);
                Func<string?, string> scan = root == folder ? Id : RawScan;
                Join(Path.Combine(root, visit, $"{prefix}_scans.tsv"), "filename", $"eeg/{Path.GetFileName(path)}", values, scan);
            }

            Array.ForEach(Entities, entity => Set(values, entity.Column, name[entity.Entity], listBlank: false));
            return new ListedRow(file, path, subject, values);
        }

        void Join(string path, string key, string? id, Dictionary<string, string> values, Func<string?, string> toKey)
        {
            if (!tables.TryGetValue(path, out (Table Table, ILookup<string, TableRow> Rows)? found))
            {
                Table? table = ReadTable(path, key, options, log);
                tables[path] = found = table is null ? null : (table, table.Rows.ToLookup(row => toKey(row[key])));
            }

            TableRow[] matches = [.. found?.Rows[toKey(id)] ?? []];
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

    // A derivative takes the labels of the data sets that it lies within. The outermost comes first, so that nearer tables overrule it.
    private static string[] Roots(string folder)
    {
        List<string> roots = [folder];
        string full = Path.GetFullPath(folder);
        string place = full.Split(Path.DirectorySeparatorChar).Contains("derivatives") ? full : Links.Resolve(full) ?? full;
        for (DirectoryInfo? above = new(place); above?.Parent is { } parent; above = parent)
        {
            if (above.Name == "derivatives")
            {
                string[] candidates = [parent.FullName, Path.Combine(parent.FullName, "rawdata")];
                roots.InsertRange(0, candidates.Where(InputFile.MayOpen));
            }
        }

        return [.. roots];
    }

    private static Table? ReadTable(string path, string key, CohortOptions options, CohortLog log)
    {
        if (!File.Exists(path))
        {
            return null;
        }

        if (BidsSidecars.IsEmpty(path))
        {
            log.Warnings.Add($"{path}: it is empty, and is passed over.");
            return null;
        }

        Table table = Table.Read(path, [key], options.Encoding);
        log.Warnings.AddRange(table.Warnings.Select(warning => $"{path}: {warning}"));
        return table;
    }

    // A derivative's file has further entities than the raw one, and often another format.
    private static string RawScan(string? file) =>
        string.Join('_', BidsName.Of(Id(file)).Entities.Where(entity => entity.Key is not ("DESC" or "PROC" or "SPACE")));

    // Tables often leave out the prefix that the folders have.
    private static string Id(string? id) =>
        (id ?? "").Replace('\\', '/').ToUpperInvariant() switch
        {
            ['S', 'U', 'B', '-', .. var rest] => rest,
            ['S', 'E', 'S', '-', .. var rest] => rest,
            var whole => whole,
        };

    private static IEnumerable<string> EegFolders(string folder) =>
        Directory
            .EnumerateDirectories(folder, "sub-*")
            .SelectMany(subject => Directory.EnumerateDirectories(subject, "ses-*").Prepend(subject))
            .Select(visit => Path.Combine(visit, "eeg"))
            .Where(Directory.Exists);

    private static IEnumerable<string> Recordings(string folder) =>
        EegFolders(folder).SelectMany(Directory.EnumerateFiles).Where(IsRecording);

    private static bool IsRecording(string path) => BidsName.OfRecording(path) is not null && FileFormats.MayBeRecording(path);

    // BIDS keeps its sidecars, and signals other than EEG, in tables.
    private static bool MayBeUnread(string path) =>
        !IsRecording(path)
        && !Path.GetFileName(path).StartsWith('.')
        && !UnreadFiles.IsDocument(path)
        && FileFormats.Ending(path) is not (".tsv" or ".tsv.gz");
}
