namespace NeuroML.Recordings;

/// <summary>Turns a <see cref="Listing"/> into entries: it chooses rows and labels, opens the headers, and checks the whole.</summary>
internal sealed class CohortLoader(CohortOptions options, CohortLog log)
{
    private static readonly string[] TableNames = ["cohort.csv", "cohort.tsv", "cohort.xlsx"];

    /// <summary>The table that a path stands for: itself, or the one in its folder.</summary>
    public static string? TableOf(string path) =>
        File.Exists(path) ? path
        : Directory.Exists(path) ? TableNames.Select(new FileFinder(path).Find).FirstOrDefault(File.Exists)
        : throw InputFile.Missing(path);

    /// <summary>Gives all spellings of a value the shortest one, and of several such the commonest.</summary>
    /// <param name="values">Every occurrence.</param>
    /// <param name="key">Returns what the spellings of one value share.</param>
    /// <param name="what">Begins the warning.</param>
    /// <param name="log">Takes the warning.</param>
    public static Func<string, string> Unify(IEnumerable<string> values, Func<string, string> key, string what, CohortLog log)
    {
        Dictionary<string, string> chosen = [];
        foreach (IGrouping<string, string> group in values.GroupBy(key))
        {
            string best = group.CountBy(value => value).MaxBy(spelling => (-spelling.Key.Length, spelling.Value)).Key;
            foreach (string spelling in group)
            {
                chosen[spelling] = best;
            }
        }

        IEnumerable<KeyValuePair<string, string>> changed = chosen.Where(pair => pair.Key != pair.Value);
        foreach (var kind in changed.GroupBy(pair => pair.Key.Equals(pair.Value, StringComparison.OrdinalIgnoreCase)))
        {
            string merged = Listed(kind.Select(pair => $"{Quoted(pair.Key)} as {Quoted(pair.Value)}"), 5);
            log.Warnings.Add($"{what} that {(kind.Key ? "differ only in case" : "spell the same value")} are taken as one: {merged}.");
        }

        return value => chosen[value];
    }

    public Listing List(string path) =>
        TableOf(path) is { } table ? TableListing.List(TableListing.Open(table, options), options, log)
        : BidsListing.IsBids(path) ? BidsListing.List(path, options, log)
        : FolderListing.List(path, log);

    public string? LabelColumn(Listing listing) =>
        options.AnnotationLabels.Count > 0 ? AnnotatedSpans.Column
        : options.LabelColumn is null ? listing.Find("label")
        : log.Attempt(() => Column(listing, options.LabelColumn, "label column"));

    public CohortEntry[] Open(Listing listing, string? labelColumn)
    {
        ListedRow[] rows = Choose(listing);
        Func<string, string> subject = Unify(rows.Select(row => row.Subject).OfType<string>(), SubjectIds.Key, "Subjects", log);
        if (labelColumn is not null && rows.Any(row => row.Subject is null))
        {
            string unit = listing.FeatureNames.Count > 0 ? "row" : "file";
            log.Warnings.Add(
                $"No subjects are given, so each {unit} counts as one subject. "
                    + $"If a person has several {unit}s, the score will be too high: "
                    + "name them in a `subject` column."
            );
        }

        CohortEntry[] entries =
            listing.FeatureNames.Count == 0
                ? OpenFiles(listing.Origin, rows, Entry)
                :
                [
                    .. rows.GroupBy(FeatureEntryOf)
                        .Select(own =>
                            Entry(own.First(), null, own.First().File) with
                            {
                                Features = own.SelectMany(row => row.Features).ToArray(),
                            }
                        ),
                ];
        Func<string, string> label = Unify(entries.Select(entry => entry.Label).OfType<string>(), LabelComparer.Key, "Labels", log);
        return [.. entries.Select(entry => entry.Label is null ? entry : entry with { Label = label(entry.Label) })];

        string? LabelOf(ListedRow row) => labelColumn is null ? null : row.Values.GetValueOrDefault(labelColumn);

        (string, string, string) FeatureEntryOf(ListedRow row) =>
            (SubjectIds.Key(row.File), SubjectIds.Key(row.Subject ?? ""), LabelComparer.Key(LabelOf(row) ?? ""));

        CohortEntry Entry(ListedRow row, RecordingFile? file, string name) =>
            new(row.File, row.Subject is null ? name : subject(row.Subject), file)
            {
                Label = LabelOf(row),
                StartSeconds = row.StartSeconds,
                StopSeconds = row.StopSeconds,
                Metadata = row.Values.Where(cell => cell.Key != labelColumn).ToDictionary(),
            };
    }

    private static object FileOf(ListedRow row) => (Path.GetFullPath(row.Path), row.SampleRate, row.Channels, row.Unit, row.Variable);

    private static string Column(Listing listing, string name, string role) =>
        listing.Find(name)
        ?? throw new InvalidInputException(
            $"{listing.Origin}: there is no {role} {Quoted(name)}. "
                + (listing.EmptyTables.Count > 0 ? $"These tables are empty: {Listed(listing.EmptyTables, 3)}. " : "")
                + (
                    listing.Columns.Count == 0
                        ? "There are no columns to choose from: list the files and their labels in a cohort.csv."
                        : $"Did you mean {Quoted(Nearest(name, listing.Columns)!)}? The columns are: {Listed(listing.Columns, 30)}."
                )
        );

    private ListedRow[] Choose(Listing listing)
    {
        ListedRow[] rows = [.. listing.Rows];
        foreach ((string name, string wanted) in options.Where)
        {
            string column = Column(listing, name, "column");
            string[] values = [.. rows.Select(row => row.Values.GetValueOrDefault(column)).OfType<string>().Distinct()];
            string[] accepted = wanted.Split(',', StringSplitOptions.TrimEntries);
            if (accepted.FirstOrDefault(value => !values.Contains(value, LabelComparer.Instance)) is { } absent)
            {
                throw new InvalidInputException(
                    $"{listing.Origin}: no row has {Quoted(absent)} as its `{column}`. The values are: {Listed(values)}."
                );
            }

            rows = [.. rows.Where(row => accepted.Contains(row.Values.GetValueOrDefault(column), LabelComparer.Instance))];
        }

        return rows;
    }

    private CohortEntry[] OpenFiles(string origin, ListedRow[] rows, Func<ListedRow, RecordingFile, string, CohortEntry> entry)
    {
        ListedRow[] files = [.. rows.DistinctBy(FileOf)];
        ILookup<object, string> annotationFiles = rows.Where(row => row.AnnotationFile is not null)
            .ToLookup(FileOf, row => row.AnnotationFile!);
        Dictionary<object, (RecordingFile? File, string? Fault, string Name)> opened = files
            .Zip(Compute.Current.Map(files.Length, i => OpenFile(files[i], annotationFiles[FileOf(files[i])])))
            .ToDictionary(pair => FileOf(pair.First), pair => (pair.Second.File, pair.Second.Fault, pair.First.File));
        (string Name, string Fault)[] faults =
        [
            .. opened.Values.Where(file => file.Fault is not null).Select(file => (file.Name, file.Fault!)),
        ];
        log.Skipped.AddRange(options.SkipUnreadable ? faults : []);
        log.Problems.AddRange(options.SkipUnreadable ? [] : faults.Select(file => file.Fault));
        CheckOverlaps(rows);
        AnnotatedSpans? annotated = null;
        if (options.AnnotationLabels.Count > 0)
        {
            RecordingFile[] readable = [.. opened.Values.Select(file => file.File).OfType<RecordingFile>()];
            EventList[] lists = [.. rows.SelectMany(row => log.Attempt(() => ListsOf(row)) ?? []).Distinct()];
            annotated = new AnnotatedSpans(options, EventColumn.Choose(origin, readable, lists, options, log), log);
        }

        CohortEntry[] entries =
        [
            .. rows.SelectMany(row =>
                opened[FileOf(row)] is ({ } file, _, var name) ? log.Attempt(() => Spans(row, file, name)) ?? [] : []
            ),
        ];
        annotated?.Report(origin);
        return entries;

        EventList[] ListsOf(ListedRow row) => opened[FileOf(row)].File?.Marks.Lists(row.AnnotationFile) ?? [];

        CohortEntry[] Spans(ListedRow row, RecordingFile file, string name)
        {
            file.Parts(row.StartSeconds, row.StopSeconds);
            if (row.StopSeconds > file.EndSeconds + 1)
            {
                log.Warnings.Add(
                    Say($"{row.Place}: the span should stop at {row.StopSeconds} s, but the recording does at {file.EndSeconds} s.")
                );
            }

            return annotated?.Split(entry(row, file, name), row.AnnotationFile) ?? [entry(row, file, name)];
        }
    }

    private (RecordingFile? File, string? Fault) OpenFile(ListedRow row, IEnumerable<string> annotationFiles)
    {
        try
        {
            RecordingFile file = RecordingFile.Open(
                row.Path,
                options.Read with
                {
                    SampleRate = row.SampleRate ?? options.Read.SampleRate,
                    Channels = row.Channels?.Split([' ', ',', ';'], StringSplitOptions.RemoveEmptyEntries) ?? options.Read.Channels,
                    Unit = row.Unit ?? options.Read.Unit,
                    Variable = row.Variable ?? options.Read.Variable,
                },
                annotationFiles
            );

            // Damage that shows only in the samples must be found now, or it would stop the run after all.
            if (options.SkipUnreadable && file.Problem is null)
            {
                file.Scan((_, _) => { });
            }

            return file.Problem is null ? (file, null) : (null, $"{row.Path}: {file.Problem}");
        }
        catch (InvalidInputException error)
        {
            return (null, row.Place is null || File.Exists(row.Path) ? error.Message : $"{row.Place}: {error.Message}");
        }
    }

    // The same samples under two subjects would stand on both sides of a split.
    private void CheckOverlaps(ListedRow[] rows)
    {
        foreach (IEnumerable<ListedRow> file in rows.GroupBy(row => (Path.GetFullPath(row.Path), row.Variable)))
        {
            ListedRow? reach = null;
            foreach (ListedRow row in file.OrderBy(row => row.StartSeconds ?? 0))
            {
                bool overlaps = reach is not null && !(reach.StopSeconds <= (row.StartSeconds ?? 0));
                bool same = overlaps && (reach!.StartSeconds ?? 0, reach.StopSeconds) == (row.StartSeconds ?? 0, row.StopSeconds);
                if (same || (overlaps && !string.Equals(reach!.Subject, row.Subject, StringComparison.OrdinalIgnoreCase)))
                {
                    log.Problems.Add(
                        $"{row.Place ?? row.File}: {row.File} is listed twice{(same ? "" : ", under two subjects")}. "
                            + $"Remove one, or give them different spans."
                    );
                }

                reach = reach is null || !(reach.StopSeconds is null || reach.StopSeconds >= row.StopSeconds) ? row : reach;
            }
        }
    }
}
