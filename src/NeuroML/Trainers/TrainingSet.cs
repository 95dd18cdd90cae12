namespace NeuroML;

/// <summary>The labelled rows that a trainer learns from, in memory. Every feature is finite.</summary>
/// <param name="Rows">The features of each row.</param>
/// <param name="Labels">Each row's class, from 0.</param>
/// <param name="Weights">Each row's weight, above 0.</param>
/// <param name="Subjects">Each row's subject, for inner splits.</param>
/// <param name="ClassCount">A class may have no row.</param>
internal sealed record TrainingSet(float[][] Rows, int[] Labels, float[] Weights, string[] Subjects, int ClassCount)
{
    public const string ValidationSummary = "The share of the training subjects that is held out, rounded to one of several equal parts.";

    /// <summary>The features' names. Each is empty if the table gives none.</summary>
    public IReadOnlyList<string> Slots { get; init; } = [];

    /// <summary>The signal that the features come from, if they do.</summary>
    public SignalLayout? Layout { get; init; }

    /// <summary>Rows of other subjects, on which a trainer may judge itself.</summary>
    public TrainingSet? Validation { get; init; }

    /// <summary>For each synthetic row the other subject that it was made from, and null for each real one. Null if all are real.</summary>
    public string?[]? Partners { get; init; }

    public int Count => Rows.Length;

    public int Width => Rows[0].Length;

    /// <summary>Weights under which every class counts the same, and whose total is unchanged.</summary>
    public TrainingSet Balanced()
    {
        double[] totals = new double[ClassCount];
        for (int i = 0; i < Count; i++)
        {
            totals[Labels[i]] += Weights[i];
        }

        double share = totals.Sum() / totals.Count(total => total > 0);
        return this with { Weights = [.. Weights.Select((weight, i) => (float)(weight * share / totals[Labels[i]]))] };
    }

    /// <summary>
    /// Stratified splits that keep each subject whole. A synthetic row is never tested on, nor trained on if it draws on a tested subject.
    /// </summary>
    public (TrainingSet Train, TrainingSet Test)[] Split(int folds, int seed)
    {
        TrainingSet real = Where(row => Partners?[row] is null);
        int[] assigned = SubjectFolds.Assign(real.Subjects, real.Labels, folds, seed);
        return
        [
            .. Enumerable
                .Range(0, folds)
                .Select(fold =>
                {
                    TrainingSet test = real.Where(row => assigned[row] == fold);
                    HashSet<string?> tested = [.. test.Subjects];
                    return (Where(row => !tested.Contains(Subjects[row]) && !tested.Contains(Partners?[row])), test);
                }),
        ];
    }

    /// <summary>
    /// With a share of its subjects moved to <see cref="Validation"/>, unless it has some already, or a class would be left without any.
    /// </summary>
    public TrainingSet Validated(double share, int seed)
    {
        int folds = share == 0 || Validation is not null ? 0 : Math.Min((int)Math.Round(1 / share), Subjects.Distinct().Count());
        int classes = Labels.Distinct().Count();
        return folds < 2
            ? this
            : Split(folds, seed)
                .Where(split => split.Test.Count > 0 && split.Train.Labels.Distinct().Count() == classes)
                .OrderByDescending(split => split.Test.Labels.Distinct().Count())
                .Select(split => split.Train with { Validation = split.Test })
                .FirstOrDefault(this);
    }

    public TrainingSet Where(Func<int, bool> keep)
    {
        return this with
        {
            Rows = Pick(Rows),
            Labels = Pick(Labels),
            Weights = Pick(Weights),
            Subjects = Pick(Subjects),
            Partners = Partners is null ? null : Pick(Partners),
        };

        T[] Pick<T>(T[] values) => [.. values.Where((_, i) => keep(i))];
    }

    /// <summary>As <c>Features</c>, <c>Weight</c>, and a <c>Label</c> that is a key or, for one class against the rest, a flag.</summary>
    public IDataView ToView(int? positiveClass = null) =>
        new IndexedView(
            Column.SchemaOf([
                new(ColumnNames.Features, new VectorDataViewType(NumberDataViewType.Single, Width)),
                new(ColumnNames.Weight, NumberDataViewType.Single),
                new(
                    ColumnNames.Label,
                    positiveClass is null ? new KeyDataViewType(typeof(uint), ClassCount) : BooleanDataViewType.Instance
                ),
            ]),
            Count,
            row =>
                [
                    Getters.Vector<float>(() => Rows[row.Index]),
                    Getters.Value(() => Weights[row.Index]),
                    positiveClass is null
                        ? Getters.Value(() => (uint)Labels[row.Index] + 1)
                        : Getters.Value(() => Labels[row.Index] == positiveClass),
                ]
        );
}
