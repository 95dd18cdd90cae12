namespace NeuroML.Studio;

/// <summary>
/// Cleans recordings for the page. Each step is remembered, so that scrolling repeats none, and a click on a component only the last.
/// </summary>
internal sealed class Viewer(MLContext ml)
{
    private const double LongestBlock = 3600;
    private const double ValuesInBlock = 24e6;

    private readonly Memo _memo = new(800L << 20);

    /// <summary>Each block reaches into the next by the longest window, so that a window never needs two.</summary>
    public static double BlockSeconds(RecordingFile file) =>
        Math.Clamp(Math.Floor(ValuesInBlock / file.SampleRate!.Value / file.EegNames.Count() / 60) * 60, 60, LongestBlock);

    public CleanedBlock Clean(Cohort recording, CleaningQuery query, double start)
    {
        CohortEntry whole = recording.Entries[0];
        RecordingFile file = whole.Source!;
        double length = BlockSeconds(whole.Source!);
        double from = Math.Floor(Math.Min(start, Math.Max(0, file.EndSeconds - 1)) / length) * length;
        Cohort cohort = recording.With([
            file.EndSeconds <= length ? whole : whole with { StartSeconds = from, StopSeconds = from + length + WindowQuery.MostSeconds },
        ]);
        Stage[] filters = query.Filters();
        IcaStage? ica = query.Unmixing();
        string source = Say($"{file.Path} {file.Stamp} {file.Setup} {from}");
        string filtered = source + Key(filters);
        CleanedRecording raw = Run(source, cohort, []);
        CleanedRecording before = Run(filtered, cohort, filters);
        SignalLayout layout = new(before.Signal!.Channels, before.Signal.SampleRate, Electrodes.Locate(before.Signal.Channels));
        Components? found = ica is null ? null : _memo.Get($"{filtered} components", () => Unmix(before.Signal, layout), _ => 1 << 16);
        Step after = _memo.Get(
            $"{filtered} then {Key(ica is null ? [] : [ica])}",
            () => TakeOut(before.Signal, layout, ica, found),
            step => ica is null ? 1 << 10 : Bytes(step.Signal)
        );
        RowNotes epochs = _memo.Get(
            $"{filtered} then {Key(ica is null ? [] : [ica])} {query.Reject}",
            () => Judge(after.Signal, query),
            _ => 1 << 16
        );
        RowNotes notes = new RowNotes(RowNotes.Ok, before.Warnings, before.Notices)
            .Then(found?.Notes ?? RowNotes.None)
            .Then(after.Notes)
            .Then(epochs);
        return new CleanedBlock(raw.Signal!, after.Signal, layout, notes, before.Quality.RepairedChannels, found?.Unmixing);
    }

    private static string Key(Stage[] stages) => string.Concat(stages.Select(stage => $" {RowKeys.Of(stage)}"));

    private static long Bytes(Recording signal) => 4L * signal.Samples.Length;

    private static StageRow Row(string stage, Recording signal, Epoch[]? epochs = null) =>
        new(stage, new SamplesSource(() => signal), epochs ?? EpochColumns.Whole(signal));

    private static Components Unmix(Recording signal, SignalLayout layout)
    {
        StageRow row = Row("ica", signal);
        IcaStage stage = new();
        Unmixing? unmixing = null;
        RowNotes notes = row.Attempt(() =>
            unmixing = stage.PlanFor(layout).Notice is { } reason
                ? throw new NoAnswerException($"ICA is {reason}")
                : stage.Unmix(row, signal, layout)
        );
        return new(unmixing, Forgiving(notes));
    }

    private static Step TakeOut(Recording signal, SignalLayout layout, IcaStage? stage, Components? found)
    {
        StageRow row = Row("ica", signal);
        Recording cleaned = signal;
        RowNotes notes = row.Attempt(() =>
            cleaned = found?.Unmixing is { } unmixing ? stage!.TakeOut(row, signal, layout, unmixing) : signal
        );
        return new(cleaned, Forgiving(notes));
    }

    private static RowNotes Judge(Recording signal, CleaningQuery query)
    {
        Epoch[]? epochs = null;
        RowNotes notes = RowNotes.None;
        foreach (EpochStage stage in (query.Reject ? query.Epochs() : []).Cast<EpochStage>().TakeWhile(_ => notes.IsOk))
        {
            StageRow row = Row(stage.Id, signal, epochs);
            notes = notes.Then(row.Attempt(() => epochs = stage.Kept(row)));
        }

        return Forgiving(notes);
    }

    // What would leave a model without an answer is still worth looking at.
    private static RowNotes Forgiving(RowNotes notes) =>
        notes.IsOk ? notes : notes with { Status = RowNotes.Ok, Warnings = [.. notes.Warnings, notes.Status[RowNotes.NoAnswer.Length..]] };

    private CleanedRecording Run(string key, Cohort cohort, Stage[] stages) =>
        _memo.Get(
            key,
            () =>
                CleanedRecording.Compute(
                    ml,
                    cohort,
                    new Pipeline("studio", [new ConformStage { MarginSeconds = 0 }, .. stages], [], [], null)
                )[0] switch
                {
                    { Signal: null } refused => throw new InvalidInputException(
                        $"{refused.Entry.File}: {refused.Status[RowNotes.NoAnswer.Length..]}"
                    ),
                    var cleaned => cleaned,
                },
            cleaned => Bytes(cleaned.Signal!)
        );

    private sealed record Components(Unmixing? Unmixing, RowNotes Notes);

    private sealed record Step(Recording Signal, RowNotes Notes);
}
