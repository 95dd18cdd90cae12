namespace NeuroML.Recordings;

/// <summary>
/// Lists a BIDS folder: its recordings, with the columns of participants.tsv, sessions.tsv and scans.tsv, and the names' entities.
/// </summary>
internal sealed class BidsListing
{
    private const string Participants = "participants.tsv";

    private static readonly (string Entity, string Column)[] Entities =
    [
        ("ses", "session"),
        ("task", "task"),
        ("acq", "acquisition"),
        ("run", "run"),
        ("desc", "desc"),
    ];

    private readonly string _folder;
    private readonly CohortOptions _options;
    private readonly CohortLog _log;
    private readonly string[] _roots;
    private readonly List<string> _columns = [];

    // Every table that was looked for is kept by its path, with null if it is absent or empty.
    private readonly Dictionary<string, KeyedTable?> _tables = [];

    private BidsListing(string folder, CohortOptions options, CohortLog log)
    {
        _folder = folder;
        _options = options;
        _log = log;
        _roots = Roots(folder);
    }

    public static bool IsBids(string folder) => Recordings(folder).Any();

    public static Listing List(string folder, CohortOptions options, CohortLog log) => new BidsListing(folder, options, log).List();

    private Listing List()
    {
        ListedRow[] rows = [.. Recordings(_folder).Order(StringComparer.Ordinal).Select(ListRow)];
        WarnOfUnrecordedParticipants(rows);
        string? origin = _roots.Select(root => Path.Combine(root, Participants)).LastOrDefault(path => _tables[path] is not null);
        IEnumerable<string> others = EegFolders(_folder).SelectMany(Directory.EnumerateFileSystemEntries).Where(MayBeUnread);
        return new Listing(origin ?? _folder, _columns, rows)
        {
            Folder = _folder,
            EmptyTables = [.. _tables.Where(table => table.Value is null && File.Exists(table.Key)).Select(table => table.Key)],
            OtherFiles = [.. others.Select(Relative).Order(StringComparer.Ordinal)],
        };
    }

    private void WarnOfUnrecordedParticipants(ListedRow[] rows)
    {
        string path = Path.Combine(_folder, Participants);
        if (_tables[path] is not { } participants)
        {
            return;
        }

        HashSet<string> recorded = [.. rows.Select(row => Id(row.Subject))];
        string[] absent =
        [
            .. participants.Rows.Where(person => !recorded.Contains(person.Key)).Select(person => person.First()["participant_id"] ?? ""),
        ];
        if (absent.Length > 0)
        {
            _log.Warnings.Add($"{path}: there is no EEG file for {Listed(absent)}.");
        }
    }

    private string Relative(string path) => Path.GetRelativePath(_folder, path).Replace('\\', '/');

    private ListedRow ListRow(string path)
    {
        BidsName name = BidsName.Of(path);
        string file = Relative(path);
        string subject = file.Split('/')[0];
        string visit = Path.GetDirectoryName(Path.GetDirectoryName(file))!;
        string prefix = name["ses"] is { } session ? $"{subject}_ses-{session}" : subject;
        Dictionary<string, string> values = [];
        foreach (string root in _roots)
        {
            Join(Path.Combine(root, Participants), "participant_id", subject, values, Id);
            Join(Path.Combine(root, subject, $"{subject}_sessions.tsv"), "session_id", name["ses"], values, Id);
            Func<string?, string> scanKey = root == _folder ? Id : RawScan;
            Join(Path.Combine(root, visit, $"{prefix}_scans.tsv"), "filename", $"eeg/{Path.GetFileName(path)}", values, scanKey);
        }

        foreach ((string entity, string column) in Entities)
        {
            if (name[entity] is { } value)
            {
                values[AddColumn(column)] = value;
            }
        }

        return new ListedRow(file, path, subject, values);
    }

    /// <summary>Copies into <paramref name="values"/> the cells of the table's row whose key column holds <paramref name="id"/>.</summary>
    private void Join(string path, string keyColumn, string? id, Dictionary<string, string> values, Func<string?, string> toKey)
    {
        if (!_tables.TryGetValue(path, out KeyedTable? keyed))
        {
            Table? table = ReadTable(path, keyColumn, _options, _log);
            keyed = table is null ? null : new KeyedTable(table, table.Rows.ToLookup(row => toKey(row[keyColumn])));
            _tables[path] = keyed;
        }

        if (keyed is null)
        {
            return;
        }

        TableRow[] matches = [.. keyed.Rows[toKey(id)]];
        if (matches.Any(other => !other.Cells.SequenceEqual(matches[0].Cells)))
        {
            _log.Problems.Add($"{matches[1].Place}: {id} is listed a second time, with other values. Keep one row for it.");
        }

        foreach (string column in keyed.Table.Columns.Where(column => Table.Key(column) != Table.Key(keyColumn)))
        {
            string name = AddColumn(column);
            if (matches.FirstOrDefault()?[column] is { } value)
            {
                values[name] = value;
            }
        }
    }

    /// <summary>Adds a column to the listing if it is new, and returns its name as it was first written.</summary>
    private string AddColumn(string column)
    {
        string? known = _columns.Find(other => Table.Key(other) == Table.Key(column));
        if (known is null)
        {
            _columns.Add(column);
        }

        return known ?? column;
    }

    // A derivative takes the labels of the data sets that it lies within. The outermost comes first, so that nearer tables overrule it.
    private static string[] Roots(string folder)
    {
        List<string> roots = [folder];
        string full = Path.GetFullPath(folder);
        string location = full.Split(Path.DirectorySeparatorChar).Contains("derivatives") ? full : Links.Resolve(full) ?? full;
        for (DirectoryInfo? above = new(location); above?.Parent is { } parent; above = parent)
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
    private static string Id(string? id)
    {
        string upper = (id ?? "").Replace('\\', '/').ToUpperInvariant();
        bool hasPrefix = upper.StartsWith("SUB-", StringComparison.Ordinal) || upper.StartsWith("SES-", StringComparison.Ordinal);
        return hasPrefix ? upper["SUB-".Length..] : upper;
    }

    private static IEnumerable<string> EegFolders(string folder) =>
        Directory
            .EnumerateDirectories(folder, "sub-*")
            .SelectMany(subject => Directory.EnumerateDirectories(subject, "ses-*").Prepend(subject))
            .Select(visit => Path.Combine(visit, "eeg"))
            .Where(Directory.Exists);

    private static IEnumerable<string> Recordings(string folder) =>
        EegFolders(folder).SelectMany(Directory.EnumerateFileSystemEntries).Where(IsRecording);

    private static bool IsRecording(string path) => BidsName.OfRecording(path) is not null && FileFormats.MayBeRecording(path);

    // BIDS keeps its sidecars, and signals other than EEG, in tables.
    private static bool MayBeUnread(string path) =>
        !IsRecording(path)
        && !Path.GetFileName(path).StartsWith('.')
        && !UnreadFiles.IsDocument(path)
        && FileFormats.Ending(path) is not (".tsv" or ".tsv.gz");

    private sealed record KeyedTable(Table Table, ILookup<string, TableRow> Rows);
}
