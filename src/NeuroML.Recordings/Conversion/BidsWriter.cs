using System.Text;
using System.Text.Json.Nodes;

namespace NeuroML.Recordings;

/// <summary>Writes a cohort as a BIDS data set.</summary>
/// <remarks>Pernet et al. 2019, "EEG-BIDS, an extension to the brain imaging data structure for electroencephalography".</remarks>
internal sealed class BidsWriter(Cohort cohort, string folder, ConversionOptions options)
{
    private const string Unknown = "n/a";

    private readonly List<string> _warnings = [];

    private string Ending => options.Format == ConversionFormat.Edf ? "_eeg.edf" : "_eeg.vhdr";

    public ConversionResult Write(IProgress<double>? progress)
    {
        if (cohort.Entries.Count == 0 || cohort.Entries.Any(entry => entry.Source is null))
        {
            throw new InvalidInputException($"{cohort.Origin}: it lists no recording files, so there is nothing to convert.");
        }

        BidsRun[] runs = BidsRun.Plan(cohort, options.KeepPatientDetails);
        using StagedFiles files = new();
        AddJson(files, "dataset_description.json", Description());
        AddPeople(files, runs, ChooseColumns());

        ProgressCounter counter = new(progress, runs.Length);
        foreach (BidsRun run in runs)
        {
            AddRun(files, run);
            counter.Add();
        }

        files.Commit();
        return new ConversionResult(
            [.. runs.Select(run => new ConvertedRecording(run.Entry.File, PathOf($"{run.Visit}/{run.Stem}{Ending}")))],
            [.. _warnings.Distinct()]
        );
    }

    // A tab or a line break would begin another cell, and a spreadsheet would run a formula.
    private static string Cell(string? text)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            return Unknown;
        }

        string cell = CsvWriter.Guard(text.ReplaceLineEndings(" ").Replace('\t', ' '));
        return cell.Contains('"') ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;
    }

    private static JsonObject Sidecar(BidsRun run, OutputRecording recording)
    {
        return new JsonObject
        {
            ["TaskName"] = run.Task,
            ["SamplingFrequency"] = recording.SampleRate,
            ["EEGReference"] = run.Entry.Source!.Reference ?? Unknown,
            ["PowerLineFrequency"] = Unknown,
            ["SoftwareFilters"] = Unknown,
            ["RecordingDuration"] = recording.Samples.Length / recording.SampleRate,
            ["RecordingType"] = recording.Segments.Count > 1 ? "discontinuous" : "continuous",
            ["EEGChannelCount"] = Count(ChannelType.Eeg),
            ["EOGChannelCount"] = Count(ChannelType.Eog),
            ["ECGChannelCount"] = Count(ChannelType.Ecg),
            ["EMGChannelCount"] = Count(ChannelType.Emg),
            ["TriggerChannelCount"] = Count(ChannelType.Trigger),
        };

        int Count(ChannelType type) => recording.Channels.Count(channel => channel.Type == type);
    }

    private JsonObject Description() =>
        new()
        {
            ["Name"] = cohort.IsSimulated ? "Simulated EEG recordings" : "EEG recordings",
            ["BIDSVersion"] = "1.9.0",
            ["DatasetType"] = "raw",
            ["GeneratedBy"] = new JsonArray(new JsonObject { ["Name"] = "NeuroML", ["Version"] = Product.Version }),
        };

    private string[] ChooseColumns()
    {
        string[] known = [.. new[] { cohort.LabelColumn }.OfType<string>(), .. cohort.MetadataColumns];
        HashSet<string> asked = [.. options.KeepColumns.Select(Table.Key)];
        if (options.KeepColumns.FirstOrDefault(name => !known.Any(column => Table.Key(column) == Table.Key(name))) is { } absent)
        {
            throw new InvalidInputException($"{cohort.Origin}: there is no column {Quoted(absent)} to keep. It has: {Listed(known, 30)}.");
        }

        // A folder numbers its runs anew, and has its sessions and tasks in the files' names.
        string[] others = [.. cohort.MetadataColumns.Where(column => !BidsRun.IsEntity(column) && Table.Key(column) != Table.Key("run"))];
        string[] withheld = Array.FindAll(others, column => !options.KeepPatientDetails && !asked.Contains(Table.Key(column)));
        if (withheld.Length > 0)
        {
            _warnings.Add(
                $"These columns are left out, since they may identify a patient: {Listed(withheld, 30)}. "
                    + $"Name those that are needed with {Parameter("ConversionOptions.KeepColumns")}."
            );
        }

        return [.. new[] { cohort.LabelColumn }.OfType<string>(), .. others.Except(withheld)];
    }

    // A column with one value for each subject describes the subject. Any other describes a run, and goes into scans.tsv.
    private void AddPeople(StagedFiles files, BidsRun[] runs, string[] columns)
    {
        ILookup<string, BidsRun> subjects = runs.ToLookup(run => run.Subject);
        string[] ofSubjects = Array.FindAll(
            columns,
            column => subjects.All(same => same.DistinctBy(run => ValueOf(run, column)).Count() == 1)
        );
        string[] ofRuns = [.. columns.Except(ofSubjects)];
        AddTable(
            files,
            "participants.tsv",
            ["participant_id", .. ofSubjects],
            subjects.Select(same => Row(same.Key, same.First(), ofSubjects))
        );
        foreach (IGrouping<string, BidsRun> visit in runs.Where(_ => ofRuns.Length > 0).GroupBy(run => run.Visit))
        {
            string name = $"{visit.Key}/{visit.Key.Replace('/', '_')}_scans.tsv";
            AddTable(files, name, ["filename", .. ofRuns], visit.Select(run => Row(run.Stem + Ending, run, ofRuns)));
        }

        string?[] Row(string key, BidsRun run, string[] wanted) => [key, .. wanted.Select(column => ValueOf(run, column))];

        string? ValueOf(BidsRun run, string column) =>
            column == cohort.LabelColumn ? run.Entry.Label : run.Entry.Metadata.GetValueOrDefault(column);
    }

    private void AddRun(StagedFiles files, BidsRun run)
    {
        List<string> warnings = [];
        RecordingFile source = run.Entry.Source!;
        string stem = $"{run.Visit}/{run.Stem}";
        OutputRecording prepared = new RecordingExport(source, options, warnings).Prepare(run.Entry.StartSeconds, run.Entry.StopSeconds);
        OutputRecording recording = RecordingConverter.Write(files, PathOf(stem + Ending), prepared, source.Path, warnings);
        _warnings.AddRange(warnings.Select(warning => $"{run.Entry.File}: {warning}"));

        AddJson(files, $"{stem}_eeg.json", Sidecar(run, recording));
        AddTable(files, $"{stem}_channels.tsv", ["name", "type", "units", "status"], recording.Channels.Select(ChannelRow));
        if (recording.Annotations.Count > 0)
        {
            AddTable(files, $"{stem}_events.tsv", ["onset", "duration", "trial_type"], recording.Annotations.Select(EventRow));
        }

        // An electrodes.tsv replaces the standard positions when it is read, so named electrodes get one only if they had one.
        bool needsPositions = options.Positions.Count > 0 || source.PositionsFile is not null || RecordingExport.IsNumberedCap(recording);
        if (needsPositions && recording.Channels.Any(channel => channel.Position is not null))
        {
            AddPositions(files, stem, recording);
        }

        static string?[] ChannelRow(OutputChannel channel) =>
            [channel.Label, ExportLabels.TypeWord(channel.Type), channel.Unit, channel.IsBad ? "bad" : "good"];

        static string?[] EventRow(Annotation item) =>
            [Say($"{item.OnsetSeconds:0.#########}"), Say($"{item.DurationSeconds:0.#########}"), item.Text];
    }

    private void AddPositions(StagedFiles files, string stem, OutputRecording recording)
    {
        JsonObject system = new()
        {
            ["EEGCoordinateSystem"] = "Other",
            ["EEGCoordinateUnits"] = Unknown,
            ["EEGCoordinateSystemDescription"] = "The unit sphere, with x to the right, y to the nose and z up.",
        };
        AddJson(files, $"{stem}_coordsystem.json", system);
        AddTable(
            files,
            $"{stem}_electrodes.tsv",
            ["name", "x", "y", "z"],
            recording.Channels.Where(channel => channel.Position is not null).Select(Row)
        );

        static string?[] Row(OutputChannel channel) =>
            [channel.Label, .. Enumerable.Range(0, 3).Select(axis => Say($"{channel.Position!.Value[axis]:0.######}"))];
    }

    private void AddTable(StagedFiles files, string name, string[] header, IEnumerable<string?[]> rows) =>
        AddText(files, name, string.Concat(rows.Prepend(header).Select(row => string.Join('\t', row.Select(Cell)) + "\n")));

    private void AddJson(StagedFiles files, string name, JsonObject content) => AddText(files, name, JsonText.Of(content));

    private void AddText(StagedFiles files, string name, string text) =>
        files.Add(PathOf(name), stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    private string PathOf(string name) => Path.Combine([folder, .. name.Split('/')]);
}
