namespace NeuroML;

/// <summary>Cleans recordings for an interactive viewer, a block at a time. It is safe to share between threads.</summary>
/// <remarks>
/// Each step is remembered, within 800 MB. Scrolling therefore repeats none, and choosing other components repeats only their removal.
/// </remarks>
/// <param name="ml">The context in which the stages run.</param>
public sealed class RecordingViewer(MLContext ml)
{
    /// <summary>How far each block reaches into the next, so that a window of up to this length never needs two.</summary>
    public const double OverlapSeconds = 300;

    private const double LongestBlockSeconds = 3600;
    private const double SecondsPerMinute = 60;

    // A block of this many values takes about 100 MB, so that several steps of one fit in the budget.
    private const double ValuesInBlock = 24e6;
    private const long SmallResultBytes = 1 << 16;

    private readonly Memo _memo = new(800L << 20);

    /// <summary>Returns the length of the blocks in which a file is cleaned: whole minutes, and at most an hour.</summary>
    public static double BlockSeconds(RecordingFile file)
    {
        double minutes = Math.Floor(ValuesInBlock / file.SampleRate!.Value / file.EegNames.Count() / SecondsPerMinute);
        return Math.Clamp(minutes * SecondsPerMinute, SecondsPerMinute, LongestBlockSeconds);
    }

    /// <summary>Cleans the block in which a time lies.</summary>
    /// <param name="recording">A cohort of one recording, as <see cref="RecordingFolder.Open"/> returns it.</param>
    /// <param name="options">The cleaning to apply.</param>
    /// <param name="startSeconds">A time from the file's first sample.</param>
    /// <exception cref="InvalidInputException">An option is invalid or does not suit the recording, or the file cannot be read.</exception>
    public CleanedBlock Clean(Cohort recording, CleaningOptions options, double startSeconds = 0)
    {
        if (recording.Entries is not [{ Source: { } file }])
        {
            throw new InvalidInputException($"{recording.Origin}: a viewer shows one recording at a time.");
        }

        double blockSeconds = BlockSeconds(file);
        double time = Math.Min(startSeconds, Math.Max(0, file.EndSeconds - 1));
        double blockStart = Math.Floor(time / blockSeconds) * blockSeconds;
        double blockStop = blockStart + blockSeconds + OverlapSeconds;
        Cohort block = file.EndSeconds <= blockSeconds ? recording.Crop(null, null) : recording.Crop(blockStart, blockStop);

        List<Stage> filters = options.FilterStages();
        IcaStage? ica = options.IcaStage();
        string rawKey = Say($"{file.Path} {file.Stamp} {file.Setup} {blockStart}");
        string filteredKey = rawKey + KeyOf(filters);
        string cleanedKey = $"{filteredKey} then{KeyOf(ica is null ? [] : [ica])}";

        CleanedRecording raw = Filter(rawKey, block, []);
        CleanedRecording filtered = Filter(filteredKey, block, filters);
        Recording cleaned = filtered.Signal!;
        RowNotes notes = new(RowNotes.Ok, filtered.Warnings, filtered.Notices);
        Unmixing? unmixing = null;
        if (ica is not null)
        {
            Unmixed unmixed = _memo.GetOrAdd($"{filteredKey} components", () => Unmix(filtered.Signal!), _ => SmallResultBytes);
            Remixed remixed = _memo.GetOrAdd(cleanedKey, () => Remove(filtered.Signal!, ica, unmixed.Unmixing), step => Bytes(step.Signal));
            unmixing = unmixed.Unmixing;
            cleaned = remixed.Signal;
            notes = notes.Then(unmixed.Notes).Then(remixed.Notes);
        }

        if (options.RejectEpochs)
        {
            notes = notes.Then(_memo.GetOrAdd($"{cleanedKey} epochs", () => Reject(cleaned, options.EpochStages()), _ => SmallResultBytes));
        }

        return new CleanedBlock(raw.Signal!, cleaned, notes, filtered.Quality.RepairedChannels, unmixing);
    }

    private static string KeyOf(IEnumerable<Stage> stages) => string.Concat(stages.Select(stage => $" {RowKeys.Of(stage)}"));

    private static long Bytes(Recording signal) => (long)sizeof(float) * signal.Samples.Length;

    private static SignalLayout LayoutOf(Recording signal) => new(signal.Channels, signal.SampleRate, Electrodes.Locate(signal.Channels));

    private static StageRow RowOf(Stage stage, Recording signal, Epoch[]? epochs = null) =>
        new(stage.Id, new SamplesSource(() => signal), epochs ?? EpochColumns.Whole(signal));

    private static Unmixed Unmix(Recording signal)
    {
        IcaStage stage = new();
        StageRow row = RowOf(stage, signal);
        SignalLayout layout = LayoutOf(signal);
        Unmixing? unmixing = null;
        RowNotes notes = row.Attempt(() =>
        {
            if (stage.PlanFor(layout).Notice is { } reasonToSkip)
            {
                throw new NoAnswerException($"ICA is {reasonToSkip}");
            }

            unmixing = stage.Unmix(row, signal, layout);
        });
        return new Unmixed(unmixing, NoAnswerAsWarning(notes));
    }

    private static Remixed Remove(Recording signal, IcaStage stage, Unmixing? unmixing)
    {
        if (unmixing is null)
        {
            return new Remixed(signal, RowNotes.None);
        }

        StageRow row = RowOf(stage, signal);
        Recording cleaned = signal;
        RowNotes notes = row.Attempt(() => cleaned = stage.TakeOut(row, signal, LayoutOf(signal), unmixing));
        return new Remixed(cleaned, NoAnswerAsWarning(notes));
    }

    private static RowNotes Reject(Recording signal, EpochStage[] stages)
    {
        Epoch[]? epochs = null;
        RowNotes notes = RowNotes.None;
        foreach (EpochStage stage in stages)
        {
            StageRow row = RowOf(stage, signal, epochs);
            notes = notes.Then(row.Attempt(() => epochs = stage.Kept(row)));
            if (!notes.IsOk)
            {
                break;
            }
        }

        return NoAnswerAsWarning(notes);
    }

    // A signal that would leave a model without an answer is still worth looking at.
    private static RowNotes NoAnswerAsWarning(RowNotes notes) =>
        notes.IsOk ? notes : notes with { Status = RowNotes.Ok, Warnings = [.. notes.Warnings, notes.Status[RowNotes.NoAnswer.Length..]] };

    private CleanedRecording Filter(string key, Cohort block, List<Stage> stages)
    {
        return _memo.GetOrAdd(key, Run, filtered => Bytes(filtered.Signal!));

        CleanedRecording Run()
        {
            Pipeline pipeline = new("cleaning", [new ConformStage { MarginSeconds = 0 }, .. stages], [], [], null);
            CleanedRecording filtered = CleanedRecording.Compute(ml, block, pipeline)[0];
            if (filtered.Signal is null)
            {
                throw new InvalidInputException($"{filtered.Entry.File}: {filtered.Status[RowNotes.NoAnswer.Length..]}");
            }

            return filtered;
        }
    }

    private sealed record Unmixed(Unmixing? Unmixing, RowNotes Notes);

    private sealed record Remixed(Recording Signal, RowNotes Notes);
}
