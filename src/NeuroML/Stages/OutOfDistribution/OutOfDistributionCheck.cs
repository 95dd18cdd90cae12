using NeuroML.Signal;

namespace NeuroML;

/// <summary>
/// The out-of-distribution check: what a model keeps of its training recordings, to refuse a recording without a usable signal, and to warn
/// of one that is unlike them.
/// </summary>
internal sealed class OutOfDistributionCheck
{
    private const string Unlike = "model: it is unlike the training data";
    private const string NotChecked = "model: the check for unfamiliar recordings could not be made";
    private const string PartlyChecked = "model: only the strength of its signal was checked for being unfamiliar";

    private const int MostRecordings = 400;

    // Features scatter more over a short stretch, and some shift. Beyond this length they have settled, however long the training was.
    private const double SettledSeconds = 120;

    // A model of the first release does not know how long its training recordings were. Most studies record at least this long.
    private const double PresumedSeconds = 30;
    private const double StretchForShortRecordings = 3;

    private readonly FeatureRanges _features;

    // It is null in a model of the first release, which has only the ranges of the features.
    private readonly Training? _training;

    private OutOfDistributionCheck(FeatureRanges features, Training? training) => (_features, _training) = (features, training);

    /// <summary>As many of some training rows as it takes to learn their ranges, in their order.</summary>
    public static IEnumerable<T> Sample<T>(T[] rows) => Sampling.Indices(rows.Length, MostRecordings).Select(row => rows[row]);

    /// <param name="recordings">A <see cref="Sample"/> of the training rows, with any that have no usable signal.</param>
    /// <param name="slots">The features' names.</param>
    public static OutOfDistributionCheck Fit(IReadOnlyList<TrainingRecording> recordings, string[] slots)
    {
        SignalGate gate = SignalGate.Fit(recordings.Select(row => (row.Notes, row.Label)));
        TrainingRecording[] usable = [.. recordings.Where(row => row.Features.Length > 0 && gate.Apply(row.Notes).IsOk)];
        SignalSummary[] signals = [.. usable.Select(row => SignalSummary.Of(row.Notes)).OfType<SignalSummary>()];

        Dictionary<string, int> firstRows = [];
        int[] subjects =
        [
            .. usable.Select((row, i) => row.Subject.Length == 0 || firstRows.TryAdd(row.Subject, i) ? i : firstRows[row.Subject]),
        ];
        TimeSteps steps = new(slots);
        float[][] means = Array.ConvertAll(usable, row => steps.Levels(row.Features));
        (FeatureRanges features, double tolerance) = FeatureRanges.Fit(means, subjects);

        double shortTraining = signals.Select(signal => signal.Seconds).Order().ElementAtOrDefault(signals.Length / 10);
        double shortestSeconds = Math.Min(SettledSeconds, shortTraining / 2);
        return new OutOfDistributionCheck(features, new Training(gate, LevelRanges.Fit(signals), tolerance, shortestSeconds));
    }

    /// <summary>Reads to the end of a stage's state.</summary>
    public static OutOfDistributionCheck Read(BinaryReader reader)
    {
        FeatureRanges features = new(reader.ReadArray<float>(), reader.ReadArray<float>());
        if (reader.BaseStream.Position == reader.BaseStream.Length)
        {
            return new OutOfDistributionCheck(features, null);
        }

        SignalGate gate = new(reader.ReadArray<SignalFault>());
        LevelRanges levels = new(reader.ReadArray<float>(), reader.ReadArray<float>());
        return new OutOfDistributionCheck(features, new Training(gate, levels, reader.ReadDouble(), reader.ReadDouble()));
    }

    public static bool IsWarning(string warning) => warning.StartsWith(Unlike, StringComparison.Ordinal);

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray<float>(_features.Low);
        writer.WriteArray<float>(_features.High);
        if (_training is null)
        {
            return;
        }

        writer.WriteArray<SignalFault>(_training.Gate.Usual);
        writer.WriteArray<float>(_training.Levels.Low);
        writer.WriteArray<float>(_training.Levels.High);
        writer.Write(_training.Tolerance);
        writer.Write(_training.ShortestSeconds);
    }

    /// <summary>The last columns of a whole model: its verdict spelled out, and the notes, with its warnings among them.</summary>
    public Mapping Answer(DataViewSchema input, ClassLabels classes, IEnumerable<string> inputs, Func<DataViewRow, Func<Verdict>> bind)
    {
        Lazy<TimeSteps> steps = new(() => new(FeatureColumn.Slots(input)));
        Column[] columns = [.. ScoreColumns.Columns(classes, spelledOut: true), .. RowNotes.Columns];
        SignalGate gate = _training?.Gate ?? SignalGate.Strict;
        return new(columns, [.. inputs.Union([ColumnNames.EpochFeatures, .. RowNotes.Inputs(input)])], (row, _) =>
        {
            Func<float[]> features = row.ArrayReader<float>(ColumnNames.EpochFeatures);
            Func<RowNotes> earlier = RowNotes.Reader(row);
            Func<RowNotes> gated = row.Once(() => gate.Apply(earlier()));
            Func<Verdict> decide = bind(row);
            Func<Verdict> verdict = row.Once(() => gated().IsOk ? decide() : Verdict.None(classes));
            Func<RowNotes> notes = row.Once(() =>
            {
                if (!gated().IsOk)
                {
                    return gated();
                }

                RowNotes all = gated().Then(Check(features(), steps.Value, SignalSummary.Of(gated())));
                return verdict().Doubt is { } doubt ? all.Then(Warning($"{Verdict.LowConfidence}, since {doubt}")) : all;
            });
            return [.. ScoreColumns.GettersOf(classes, () => verdict().Scores, () => verdict().Answer), .. RowNotes.GettersOf(notes)];
        });
    }

    private static RowNotes Warning(string text) => new(RowNotes.Ok, [text], []);

    private static RowNotes Unfamiliar(string difference) =>
        Warning($"{Unlike}, so trust its answer less. {difference} Check its units, its reference and its signal.");

    private RowNotes Check(float[] features, TimeSteps steps, SignalSummary? signal)
    {
        if (signal is not null && _training?.Levels.FindDifference(signal) is { } difference)
        {
            return Unfamiliar(difference);
        }

        if (FindObstacle(signal) is { } obstacle)
        {
            return signal is not null && _training?.Levels.CanJudge(signal) == true
                ? new RowNotes(RowNotes.Ok, [], [$"{PartlyChecked}, since {obstacle}."])
                : Warning($"{NotChecked}, since {obstacle}.");
        }

        float[] means = steps.Levels(features);
        double tolerance = _training?.Tolerance ?? FeatureRanges.LeastTolerance;
        (double share, int farthest) = _features.Outside(means);
        if (share <= tolerance)
        {
            return RowNotes.None;
        }

        bool mayBeTooShort = _training is null && signal?.Seconds < PresumedSeconds;
        if (mayBeTooShort && _features.Outside(means, StretchForShortRecordings).Share <= tolerance)
        {
            return Warning($"{NotChecked}, since it is too short to judge. Train the model again, and it can check short windows.");
        }

        return Unfamiliar(Say($"{share:0%} of its features lie far outside their range there, most of all {steps.Names[farthest]}."));
    }

    /// <summary>Why the features cannot be compared with the training recordings', or null.</summary>
    private string? FindObstacle(SignalSummary? signal)
    {
        if (_features.Low.Length == 0)
        {
            return "the model was trained on too few subjects to know the range of its features";
        }

        if (signal?.Seconds < _training?.ShortestSeconds)
        {
            return Say($"it is too short to judge its features, which takes {_training!.ShortestSeconds:0.#} s");
        }

        return null;
    }

    /// <param name="Gate">Which recordings get an answer.</param>
    /// <param name="Levels">How strong the raw signals were.</param>
    /// <param name="Tolerance">The share of its features that a sound recording may have outside their ranges.</param>
    /// <param name="ShortestSeconds">The length from which a recording's features are compared.</param>
    private sealed record Training(SignalGate Gate, LevelRanges Levels, double Tolerance, double ShortestSeconds);
}
