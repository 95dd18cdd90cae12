using System.Numerics.Tensors;

namespace NeuroML;

/// <summary>
/// The range in which the training recordings' mean features lie, by which a model knows a recording that is unlike them.
/// </summary>
/// <remarks>
/// Each range is the middle 95% of the recordings, and half as much again on either side. With too few recordings there are none.
/// </remarks>
internal sealed record Familiarity(float[] Low, float[] High)
{
    private const int LeastRecordings = 10;
    private const double MostOutside = 0.08;
    private const string Unlike = "model: it is unlike the training data";

    /// <param name="recordings">Each is epochs × features.</param>
    /// <param name="slots">The features' names.</param>
    public static Familiarity Fit(IEnumerable<float[]> recordings, string[] slots)
    {
        TimeSteps steps = new(slots);
        float[][] means = [.. recordings.Where(features => features.Length > 0).Select(steps.Levels)];
        (float Low, float High)[] ranges =
        [
            .. Enumerable
                .Range(0, means.Length < LeastRecordings ? 0 : steps.Names.Length)
                .Select(f =>
                {
                    float[] values = Array.FindAll(Array.ConvertAll(means, row => row[f]), float.IsFinite);
                    Array.Sort(values);
                    (float low, float high) =
                        values.Length == 0 ? (float.NaN, float.NaN) : (values[values.Length / 40], values[^(1 + (values.Length / 40))]);
                    return (low - ((high - low) / 2), high + ((high - low) / 2));
                }),
        ];
        return new Familiarity([.. ranges.Select(range => range.Low)], [.. ranges.Select(range => range.High)]);
    }

    public static Familiarity Read(BinaryReader reader) => new(reader.ReadArray<float>(), reader.ReadArray<float>());

    public void Write(BinaryWriter writer) => Array.ForEach([Low, High], values => writer.WriteArray<float>(values));

    /// <summary>The last columns of a whole model: its verdict spelled out, and the notes, with its warnings among them.</summary>
    public Mapping Answer(DataViewSchema input, ClassLabels classes, IEnumerable<string> inputs, Func<DataViewRow, Func<Verdict>> bind)
    {
        Lazy<TimeSteps> steps = new(() => new(FeatureColumn.Slots(input)));
        Column[] columns = [.. ScoreColumns.Columns(classes, spelledOut: true), .. RowNotes.Columns];
        return new(columns, [.. inputs.Union([ColumnNames.EpochFeatures, .. RowNotes.Inputs(input)])], (row, _) =>
        {
            Func<float[]> features = row.ArrayReader<float>(ColumnNames.EpochFeatures);
            Func<RowNotes> before = RowNotes.Reader(row);
            Func<Verdict> decide = bind(row);
            Func<Verdict> verdict = row.Once(() => before().IsOk ? decide() : Verdict.None(classes));
            Func<RowNotes> notes = row.Once(() =>
                !before().IsOk
                    ? before()
                    : before()
                        .Then(
                            new(
                                RowNotes.Ok,
                                [
                                    .. Check(features(), steps.Value),
                                    .. verdict().Doubt is { } doubt ? [$"{Verdict.LowConfidence}, since {doubt}"] : Array.Empty<string>(),
                                ],
                                []
                            )
                        )
            );
            return [.. ScoreColumns.GettersOf(classes, () => verdict().Scores, () => verdict().Answer), .. RowNotes.GettersOf(notes)];
        });
    }

    public static bool IsWarning(string warning) => warning.StartsWith(Unlike, StringComparison.Ordinal);

    /// <summary>Of rows × <paramref name="width"/>.</summary>
    public static float[] Means(float[] features, int width)
    {
        float[] means = new float[width];
        for (int start = 0; start < features.Length; start += width)
        {
            TensorPrimitives.MultiplyAdd(features.AsSpan(start, width), (float)width / features.Length, means, means);
        }

        return means;
    }

    private string[] Check(float[] features, TimeSteps steps)
    {
        // A feature that never varied in training, such as a pixel outside the head, says nothing either way.
        float[] means = steps.Levels(features);
        int[] live = [.. Enumerable.Range(0, Low.Length).Where(f => High[f] > Low[f])];
        int[] outside = Array.FindAll(live, f => means[f] < Low[f] || means[f] > High[f]);
        return outside.Length <= MostOutside * live.Length
            ? []
            :
            [
                Say(
                    $"{Unlike}, so trust its answer less. "
                        + $"{100.0 * outside.Length / live.Length:0}% of its features lie far outside their range there, "
                )
                    + $"most of all {steps.Names[outside.MaxBy(f => Math.Max(Low[f] - means[f], means[f] - High[f]) / (High[f] - Low[f]))]}. "
                    + $"Check its units, its reference and its signal.",
            ];
    }
}
