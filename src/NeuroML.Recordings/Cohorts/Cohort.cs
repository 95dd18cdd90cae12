using System.Numerics;

namespace NeuroML.Recordings;

/// <summary>Recordings with their subjects and labels. Loading one reads headers only.</summary>
public sealed class Cohort
{
    private Cohort(Listing listing, CohortOptions options, CohortLog log)
    {
        options.Check();
        CohortLoader loader = new(options, log);
        (Origin, FeatureNames) = (listing.Origin, listing.FeatureNames);
        LabelColumn = loader.LabelColumn(listing);
        MetadataColumns = [.. listing.Columns.Where(column => column != LabelColumn)];
        Entries = loader.Open(listing, LabelColumn);
        Files =
        [
            .. Entries
                .Where(entry => entry.Source is not null)
                .DistinctBy(entry => entry.Source)
                .Select(entry => (entry.File, entry.Source!)),
        ];
        UnreadFiles.Report(listing, Files.Select(file => file.Source), log);
        HashSet<RecordingFile?> shared =
        [
            .. Entries
                .GroupBy(entry => entry.Source)
                .Where(file => file.DistinctBy(entry => entry.Subject).Count() > 1)
                .Select(file => file.Key),
        ];
        Entries = [.. Entries.Select(entry => entry with { SharesFile = shared.Contains(entry.Source) })];
        Entries = options.JoinSessions ? SessionJoining.Group([.. Entries], log) : Entries;
        foreach ((string name, string value) in options.Metadata)
        {
            string column = MetadataColumns.FirstOrDefault(known => Table.Key(known) == Table.Key(name)) ?? name;
            MetadataColumns = [.. MetadataColumns.Union([column])];
            Entries =
            [
                .. Entries.Select(entry =>
                    entry with
                    {
                        Metadata = entry.Metadata.Append(new(column, value)).DistinctBy(cell => cell.Key).ToDictionary(),
                    }
                ),
            ];
        }

        if (Files.Count > 0)
        {
            IReadOnlyList<ElectrodePosition> positions =
                options.Positions.Count > 0 ? options.Positions : BidsPositions.Settle(Files.Select(file => file.Source), log);
            (Channels, SampleRate) = CommonLayout.Settle(
                [.. Files.Select(file => ((IReadOnlyList<string>)[.. file.Source.EegNames], file.Source.SampleRate!.Value))],
                positions
            );
            Positions = Electrodes.Locate(Channels, positions);
            GivenPositions = Channels.Count(name => Electrodes.Given(name, positions) is not null);
            log.Warnings.AddRange(CohortDifferences.Describe(Files, Channels, SampleRate));
            if (
                options.Positions.Count > 0
                && Channels.Where(name => Electrodes.Given(name, options.Positions) is null).ToArray() is [_, ..] unplaced
            )
            {
                (unplaced.Length == Channels.Count ? log.Problems : log.Warnings).Add(
                    $"{Origin}: the position file does not list {Listed(unplaced)}. It has: "
                        + $"{Listed(options.Positions.Select(electrode => electrode.Name))}."
                );
            }
        }
        else if (Entries.Count == 0 && log.Problems.Count == 0)
        {
            log.Problems.Add(
                $"{Origin}: it has no readable recording. {log.Skipped.Select(file => file.Reason).FirstOrDefault()}".TrimEnd()
            );
        }

        (Problems, Warnings, Skipped) = ([.. log.Problems.Distinct()], log.Warnings, log.Skipped);
    }

    /// <summary>The table or folder that it was loaded from.</summary>
    public string Origin { get; }

    /// <summary>One for each recording or labelled span.</summary>
    public IReadOnlyList<CohortEntry> Entries { get; private set; }

    /// <summary>The column that the labels came from, or null if there are none.</summary>
    public string? LabelColumn { get; }

    /// <summary>The other columns. They are never features unless a pipeline names them.</summary>
    public IReadOnlyList<string> MetadataColumns { get; }

    /// <summary>
    /// For a table of ready-made features, their names; it has no channels and a rate of 0. Empty for a cohort of recordings.
    /// </summary>
    public IReadOnlyList<string> FeatureNames { get; }

    /// <summary>
    /// The channels that a model of this cohort uses: those that all recordings have, or nine in ten if the rest can be interpolated.
    /// </summary>
    public IReadOnlyList<string> Channels { get; } = [];

    /// <summary>The place of each of <see cref="Channels"/>, or null if it has none.</summary>
    public IReadOnlyList<Vector3?> Positions { get; } = [];

    /// <summary>The rate that a model of this cohort uses, in Hz: the highest that nine in ten recordings reach.</summary>
    public double SampleRate { get; }

    /// <summary>What was assumed, and how the files differ.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The files that <see cref="CohortOptions.SkipUnreadable"/> left out.</summary>
    public IReadOnlyList<(string File, string Reason)> Skipped { get; }

    /// <summary>
    /// Every fault for which <see cref="Load"/> would refuse the cohort. Only <see cref="Scan"/> returns a cohort that has any.
    /// </summary>
    public IReadOnlyList<string> Problems { get; }

    /// <summary>Whether any of it is simulated.</summary>
    public bool IsSimulated => Entries.Any(entry => entry.IsSimulated);

    /// <summary>Each recording once, however many spans it has.</summary>
    internal IReadOnlyList<(string Name, RecordingFile Source)> Files { get; }

    /// <summary>How many of the <see cref="Positions"/> come from a file rather than from a standard montage.</summary>
    internal int GivenPositions { get; }

    internal IEnumerable<string> SkippedNotes => Skipped.Select(file => $"Skipped {file.Reason}");

    /// <summary>Why there is nothing to learn, if no column was taken as the label.</summary>
    internal string? MissingLabels =>
        LabelColumn is not null
            ? null
            : $"{Origin}: there is no `label` column. "
                + (
                    MetadataColumns.Count == 0
                        ? "List the files and their labels in a cohort.csv, or sort them into one sub-folder for each class."
                        : $"Name the one to learn with {Parameter("CohortOptions.LabelColumn")}. "
                            + $"The columns are: {Listed(MetadataColumns, 30)}."
                );

    /// <summary>
    /// Loads a table of files or of features, a folder with a <c>cohort.csv</c>, a BIDS folder, or a folder with one sub-folder for each
    /// class.
    /// </summary>
    /// <exception cref="InvalidInputException">It has a fault. The message gives the first.</exception>
    public static Cohort Load(string path, CohortOptions? options = null) =>
        Scan(path, options).Checked(" `neuroml inspect` lists them all.");

    /// <summary>
    /// As <see cref="Load"/>, but it goes on past faulty rows and files, and gathers the faults in <see cref="Problems"/>.
    /// </summary>
    public static Cohort Scan(string path, CohortOptions? options = null)
    {
        CohortLog log = new();
        options ??= new CohortOptions();
        try
        {
            return new Cohort(new CohortLoader(options, log).List(path), options, log);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException($"{path}: cannot be read ({error.Message.TrimEnd('.')}).", error);
        }
    }

    /// <summary>Takes some files as a cohort without labels, for scoring or for features.</summary>
    public static Cohort OfFiles(IReadOnlyList<string> paths, CohortOptions? options = null)
    {
        options?.RequireNoTable(Listed(paths, 2));
        ListedRow[] rows =
        [
            .. paths.DistinctBy(Path.GetFullPath).Select(path => new ListedRow(path, path, null, new Dictionary<string, string>())),
        ];
        return new Cohort(
            new Listing(Listed(rows.Select(row => row.File), 2), [], rows),
            options ?? new CohortOptions(),
            new CohortLog()
        ).Checked("");
    }

    /// <summary>Whether a path is a cohort rather than one recording: a folder, or a table of files or features.</summary>
    public static bool IsCohort(string path) =>
        Directory.Exists(path)
        || (
            File.Exists(path)
            && (Path.GetExtension(path).ToUpperInvariant() is ".XLSX" or ".XLS" || (FileFormats.IsText(path) && TableListing.IsTable(path)))
        );

    /// <summary>
    /// The same cohort with each recording as a series of spans, each a row of its own. A long recording then never has to fit in memory.
    /// </summary>
    /// <param name="seconds">The length of each. They begin anew after a pause, and the last of a stretch may be shorter.</param>
    /// <exception cref="InvalidInputException">They are too short, or its rows are not single recordings.</exception>
    public Cohort InWindows(double seconds) => With(Entries.SelectMany(entry => Windows.Of(entry, seconds)));

    /// <summary>The same cohort with only some of its <see cref="Entries"/>, by their places. Its channels and its rate stay.</summary>
    public Cohort Only(params IEnumerable<int> rows) => With(rows.Select(row => Entries[row]));

    /// <summary>Returns the same cohort with each recording cut to one span. A span that an entry had before is replaced.</summary>
    /// <param name="startSeconds">The time from the file's first sample, pauses included. Null is the beginning.</param>
    /// <param name="stopSeconds">The time at which the span ends. Null, or a time after the end, is the end.</param>
    /// <exception cref="InvalidInputException">A file has no sample in the span, or the rows are not single recordings.</exception>
    public Cohort Crop(double? startSeconds, double? stopSeconds)
    {
        foreach (CohortEntry entry in Entries)
        {
            if (entry.Source is null || entry.Further.Count > 0)
            {
                throw new InvalidInputException($"{entry.File}: only single recordings can be cropped.");
            }

            // This refuses a span without samples now, and not when it is read.
            entry.Source.Parts(startSeconds, stopSeconds);
        }

        return With(Entries.Select(entry => entry with { StartSeconds = startSeconds, StopSeconds = stopSeconds }));
    }

    internal Cohort With(IEnumerable<CohortEntry> entries)
    {
        Cohort copy = (Cohort)MemberwiseClone();
        copy.Entries = [.. entries];
        return copy;
    }

    internal ClassCensus Census() => new(Entries.Where(entry => entry.Label is not null).Select(entry => (entry.Subject, entry.Label!)));

    internal void RequireLabels()
    {
        if ((Problems is [var problem, ..] ? problem : MissingLabels) is { } fault)
        {
            throw new InvalidInputException(fault);
        }
    }

    /// <summary>Refuses to write over the cohort's own table, or one of its recordings.</summary>
    internal void RequireNotInput(string path)
    {
        if (Files.Select(file => file.Source.Path).Append(Origin).Any(input => InputFile.AreSame(input, path)))
        {
            throw new InvalidInputException($"{path}: this is one of the inputs, and would be overwritten. "
                + $"Choose another {Parameter("path")}.");
        }
    }

    private Cohort Checked(string hint) =>
        Problems.Count == 0
            ? this
            : throw new InvalidInputException(
                Problems[0] + (Problems.Count > 1 ? $" ({Counted(Problems.Count, "problem")} in all.{hint})" : "")
            );
}
