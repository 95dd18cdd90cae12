namespace NeuroML;

/// <summary>
/// Tells which features are one measure at successive steps of an epoch. Their names end in <c>.step-1</c>, <c>.step-2</c> and so on.
/// </summary>
internal sealed class TimeSteps
{
    private const string Mark = ".step-";

    private readonly int[] _sizes;

    public TimeSteps(IReadOnlyList<string> slots)
    {
        Dictionary<string, int> known = [];
        (Measure, Step) = (new int[slots.Count], new int[slots.Count]);
        for (int f = 0; f < slots.Count; f++)
        {
            (string name, Step[f]) = Split(slots[f]);
            Measure[f] = known.TryAdd(name, known.Count) ? known.Count - 1 : known[name];
        }
        (Names, Count, _sizes) = ([.. known.Keys], Math.Max(1, Step.DefaultIfEmpty().Max() + 1), new int[known.Count]);
        Array.ForEach(Measure, measure => _sizes[measure]++);
    }

    /// <summary>Each measure's name, without a step.</summary>
    public string[] Names { get; }

    /// <summary>For each feature, its place in <see cref="Names"/>.</summary>
    public int[] Measure { get; }

    /// <summary>For each feature, its step from 0, or −1 if it is of the whole epoch.</summary>
    public int[] Step { get; }

    /// <summary>The steps in an epoch, at least 1.</summary>
    public int Count { get; }

    /// <summary>Each name at every step, with the steps running fastest. One step leaves the names as they are.</summary>
    public static string[] Spread(IEnumerable<string> names, int steps) =>
        steps == 1 ? [.. names] : [.. names.SelectMany(name => Enumerable.Range(1, steps).Select(step => Say($"{name}{Mark}{step}")))];

    /// <summary>The values that belong to one step. There is at least one, if there are any.</summary>
    public static ReadOnlySpan<float> Part(ReadOnlySpan<float> values, int step, int steps)
    {
        int from = (int)((long)step * values.Length / steps);
        return values[from..Math.Min(values.Length, Math.Max(from + 1, (int)((step + 1L) * values.Length / steps)))];
    }

    /// <summary>Each measure's mean over its steps, for one epoch.</summary>
    public float[] Means(ReadOnlySpan<float> features)
    {
        float[] means = new float[Names.Length];
        for (int f = 0; f < features.Length; f++)
        {
            means[Measure[f]] += features[f] / _sizes[Measure[f]];
        }
        return means;
    }

    /// <summary>
    /// One number for each measure of epochs × features: its mean, or with steps its root mean square, since samples average 0.
    /// </summary>
    public float[] Levels(float[] epochs)
    {
        double[] sums = new double[Names.Length];
        for (int start = 0; start < epochs.Length; start += Measure.Length)
        {
            for (int f = 0; f < Measure.Length; f++)
            {
                double value = epochs[start + f];
                sums[Measure[f]] += _sizes[Measure[f]] > 1 ? value * value : value;
            }
        }
        double share = (double)Measure.Length / epochs.Length;
        return [.. sums.Select((sum, m) => (float)(_sizes[m] > 1 ? Math.Sqrt(sum * share / _sizes[m]) : sum * share))];
    }

    // `pool` may have added a method after the step.
    private static (string Name, int Step) Split(string slot)
    {
        int at = slot.LastIndexOf(Mark, StringComparison.Ordinal);
        int from = at + Mark.Length;
        int end =
            at < 0 ? 0
            : slot.IndexOf('.', from) is >= 0 and var dot ? dot
            : slot.Length;
        return at >= 0 && ushort.TryParse(slot.AsSpan(from, end - from), out ushort step) && step > 0
            ? (slot[..at] + slot[end..], step - 1)
            : (slot, -1);
    }
}
