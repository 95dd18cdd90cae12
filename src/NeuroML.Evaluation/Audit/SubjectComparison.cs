using MathNet.Numerics.Statistics;

namespace NeuroML.Evaluation;

/// <summary>Compares the classes in any value of a cohort's rows. A subject counts once for each label, and copies count once.</summary>
internal sealed class SubjectComparison(Cohort cohort, Duplicates duplicates)
{
    private readonly (int[] Rows, string Label)[] _units =
    [
        .. Enumerable
            .Range(0, cohort.Entries.Count)
            .Where(row => cohort.Entries[row].Label is not null)
            .GroupBy(row => (Person: duplicates.Person(cohort.Entries[row].Subject), Label: cohort.Entries[row].Label!))
            .Select(rows => (rows.ToArray(), rows.Key.Label)),
    ];

    /// <summary>The rows that have a label.</summary>
    public IEnumerable<int> Rows => _units.SelectMany(unit => unit.Rows);

    /// <summary>Tests a number, of which a subject has the mean of their rows. It returns null if there is nothing to test.</summary>
    /// <param name="name">It begins a sentence.</param>
    /// <param name="value">A row's number, which is null or NaN if it has none.</param>
    /// <param name="format">Writes a median for the message. Null leaves the medians out.</param>
    /// <param name="advice">What a finding means.</param>
    public Suspect? Numbers(string name, Func<int, double?> value, Func<double, string>? format, string advice)
    {
        (double Value, string Label)[] values = Means(value);
        if (!Varies(values))
        {
            return null;
        }

        Association found = Association.OfNumbers(values);
        (double[] within, double[] rest) = Split(values, found.Class);
        string? detail = format is null ? null : $"a median of {format(within.Median())} against {format(rest.Median())}";
        return new Suspect(name, found, detail, advice);
    }

    /// <summary>As <see cref="Numbers"/> for a category, of which a subject has the commonest of their rows.</summary>
    /// <param name="name">It begins a sentence.</param>
    /// <param name="value">A row's category, which is null if it has none.</param>
    /// <param name="advice">What a finding means.</param>
    /// <param name="namesValues">Whether the message may quote the categories. It goes into the model's card.</param>
    public Suspect? Categories(string name, Func<int, string?> value, string advice, bool namesValues = false)
    {
        (string Value, string Label)[] values =
        [
            .. _units
                .Select(unit => (Value: Commonest(unit.Rows.Select(value).OfType<string>()), unit.Label))
                .Where(unit => unit.Value.Length > 0),
        ];

        // A column that gives nearly everyone a value of their own is a name.
        if (!Varies(values) || 2 * values.DistinctBy(unit => unit.Value).Count() > values.Length)
        {
            return null;
        }

        Association found = Association.OfCategories(values);
        (string[] within, string[] rest) = Split(values, found.Class);
        bool hasDetail = namesValues && Commonest(within) != Commonest(rest);
        return new Suspect(name, found, hasDetail ? $"mostly {Commonest(within)} against {Commonest(rest)}" : null, advice);
    }

    /// <summary>How far one class's mean lies above that of the rest, or NaN if either has no value.</summary>
    public double Excess(string label, Func<int, double?> value)
    {
        (double[] within, double[] rest) = Split(Means(value), label);
        return within.Mean() - rest.Mean();
    }

    private static string Commonest(IEnumerable<string> values) =>
        values.CountBy(value => value).OrderByDescending(count => count.Value).Select(count => count.Key).FirstOrDefault("");

    private static (T[] Within, T[] Others) Split<T>((T Value, string Label)[] values, string label)
    {
        ILookup<bool, T> sides = values.ToLookup(unit => unit.Label == label, unit => unit.Value);
        return ([.. sides[true]], [.. sides[false]]);
    }

    private static bool Varies<T>((T Value, string Label)[] values) =>
        values.DistinctBy(unit => unit.Value).Count() > 1 && values.DistinctBy(unit => unit.Label).Count() > 1;

    private (double Value, string Label)[] Means(Func<int, double?> value) =>
        [
            .. _units
                .Select(unit => (Value: unit.Rows.Select(value).OfType<double>().Where(double.IsFinite).Mean(), unit.Label))
                .Where(unit => !double.IsNaN(unit.Value)),
        ];
}
