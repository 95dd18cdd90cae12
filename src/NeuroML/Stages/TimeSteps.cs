namespace NeuroML;

/// <summary>
/// Tells which features are one measure at successive steps of an epoch. Their names end in <c>.step-1</c>, <c>.step-2</c> and so on.
/// </summary>
internal sealed class TimeSteps
{
    private const string StepMark = ".step-";
    private const int WholeEpoch = -1;

    private readonly int[] _stepsOfMeasure;

    public TimeSteps(IReadOnlyList<string> slots)
    {
        Dictionary<string, int> measures = [];
        Measure = new int[slots.Count];
        Step = new int[slots.Count];
        for (int f = 0; f < slots.Count; f++)
        {
            (string name, int step) = Split(slots[f]);
            measures.TryAdd(name, measures.Count);
            Measure[f] = measures[name];
            Step[f] = step;
        }

        Names = [.. measures.Keys];
        Count = Math.Max(1, Step.DefaultIfEmpty().Max() + 1);
        _stepsOfMeasure = new int[measures.Count];
        foreach (int measure in Measure)
        {
            _stepsOfMeasure[measure]++;
        }
    }

    /// <summary>Each measure's name, without a step.</summary>
    public string[] Names { get; }

    /// <summary>The index in <see cref="Names"/> of each feature's measure.</summary>
    public int[] Measure { get; }

    /// <summary>Each feature's step from 0, or −1 if the feature describes the whole epoch.</summary>
    public int[] Step { get; }

    /// <summary>The number of steps in an epoch, which is at least 1.</summary>
    public int Count { get; }

    /// <summary>Returns each name at every step, with the steps running fastest. One step leaves the names as they are.</summary>
    public static string[] Spread(IEnumerable<string> names, int steps)
    {
        if (steps == 1)
        {
            return [.. names];
        }

        return [.. names.SelectMany(name => Enumerable.Range(1, steps).Select(step => Say($"{name}{StepMark}{step}")))];
    }

    /// <summary>Returns the values that belong to one step. Every step gets at least one, if there are any.</summary>
    public static ReadOnlySpan<float> Part(ReadOnlySpan<float> values, int step, int steps)
    {
        int start = (int)((long)step * values.Length / steps);
        int nextStart = (int)((step + 1L) * values.Length / steps);
        return values[start..Math.Min(values.Length, Math.Max(start + 1, nextStart))];
    }

    /// <summary>Returns each measure's mean over its steps, for one epoch.</summary>
    public float[] Means(ReadOnlySpan<float> features)
    {
        float[] means = new float[Names.Length];
        for (int f = 0; f < features.Length; f++)
        {
            means[Measure[f]] += features[f] / _stepsOfMeasure[Measure[f]];
        }

        return means;
    }

    /// <summary>
    /// Reduces epochs × features to one number for each measure. That is its mean or, if it has steps, its root mean square, since raw
    /// samples average 0.
    /// </summary>
    public float[] Levels(float[] epochs)
    {
        double[] sums = new double[Names.Length];
        for (int start = 0; start < epochs.Length; start += Measure.Length)
        {
            for (int f = 0; f < Measure.Length; f++)
            {
                double value = epochs[start + f];
                sums[Measure[f]] += _stepsOfMeasure[Measure[f]] > 1 ? value * value : value;
            }
        }

        double epochWeight = (double)Measure.Length / epochs.Length;
        float[] levels = new float[Names.Length];
        for (int m = 0; m < levels.Length; m++)
        {
            double mean = sums[m] * epochWeight;
            levels[m] = (float)(_stepsOfMeasure[m] > 1 ? Math.Sqrt(mean / _stepsOfMeasure[m]) : mean);
        }

        return levels;
    }

    private static (string Name, int Step) Split(string slot)
    {
        int mark = slot.LastIndexOf(StepMark, StringComparison.Ordinal);
        if (mark < 0)
        {
            return (slot, WholeEpoch);
        }

        // The number need not end the name, since `pool` appends its method.
        int numberStart = mark + StepMark.Length;
        int nextDot = slot.IndexOf('.', numberStart);
        int numberEnd = nextDot < 0 ? slot.Length : nextDot;
        if (!ushort.TryParse(slot.AsSpan(numberStart..numberEnd), out ushort step) || step == 0)
        {
            return (slot, WholeEpoch);
        }

        return (slot[..mark] + slot[numberEnd..], step - 1);
    }
}
