using System.Numerics.Tensors;

namespace NeuroML;

/// <summary>The range in which the training recordings' mean features lie, by which a model knows a recording that is unlike them.</summary>
/// <remarks>Each range is the middle 95% of the recordings, and half as much again on either side. With too few recordings there are none.</remarks>
internal sealed record Familiarity(float[] Low, float[] High)
{
    private const int LeastRecordings = 10;
    private const double MostOutside = 0.08;
    private const string Unlike = "model: it is unlike the training data";

    /// <param name="recordings">Each is epochs × <paramref name="width"/>.</param>
    /// <param name="width">The number of features.</param>
    public static Familiarity Fit(IEnumerable<float[]> recordings, int width)
    {
        float[][] means = [.. recordings.Where(features => features.Length > 0).Select(features => Means(features, width))];
        (float Low, float High)[] ranges = [.. Enumerable.Range(0, means.Length < LeastRecordings ? 0 : width).Select(f =>
        {
            float[] values = Array.FindAll(Array.ConvertAll(means, row => row[f]), float.IsFinite);
            Array.Sort(values);
            (float low, float high) = values.Length == 0 ? (float.NaN, float.NaN) : (values[values.Length / 40], values[^(1 + (values.Length / 40))]);
            return (low - ((high - low) / 2), high + ((high - low) / 2));
        })];
        return new Familiarity([.. ranges.Select(range => range.Low)], [.. ranges.Select(range => range.High)]);
    }

    public static Familiarity Read(BinaryReader reader) => new(reader.ReadArray<float>(), reader.ReadArray<float>());

    public void Write(BinaryWriter writer) => Array.ForEach([Low, High], values => writer.WriteArray<float>(values));

    /// <summary>Adds the notes to a model's columns, with the warning among them.</summary>
    public Mapping Watch(Mapping scoring, string[] slots) => new([.. scoring.Outputs, .. RowNotes.Columns], [.. scoring.Inputs.Union([ColumnNames.EpochFeatures])], (row, remember) =>
    {
        (Func<float[]> features, Func<RowNotes> before) = (row.ArrayReader<float>(ColumnNames.EpochFeatures), RowNotes.Reader(row));
        return [.. scoring.Bind(row, remember), .. RowNotes.GettersOf(row.Once(() => before().IsOk ? before().Then(new(RowNotes.Ok, Check(features(), slots), [])) : before()))];
    });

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

    private string[] Check(float[] features, string[] slots)
    {
        // A feature that never varied in training, such as a pixel outside the head, says nothing either way.
        float[] means = Means(features, slots.Length);
        int[] live = [.. Enumerable.Range(0, Low.Length).Where(f => High[f] > Low[f])], outside = Array.FindAll(live, f => means[f] < Low[f] || means[f] > High[f]);
        return outside.Length <= MostOutside * live.Length ? [] :
        [
            Say($"{Unlike}, so trust its answer less. {100.0 * outside.Length / live.Length:0}% of its features lie far outside their range there, ") +
            $"most of all {slots[outside.MaxBy(f => Math.Max(Low[f] - means[f], means[f] - High[f]) / (High[f] - Low[f]))]}. Check its units, its reference and its signal.",
        ];
    }
}
