namespace NeuroML;

/// <summary>The labelled rows that a trainer learns from, in memory. Every feature is finite.</summary>
/// <param name="Rows">The features of each row.</param>
/// <param name="Labels">Each row's class, from 0.</param>
/// <param name="Weights">Each row's weight, above 0.</param>
/// <param name="Subjects">Each row's subject, for inner splits.</param>
/// <param name="ClassCount">A class may have no row.</param>
internal sealed record TrainingSet(float[][] Rows, int[] Labels, float[] Weights, string[] Subjects, int ClassCount)
{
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

    /// <summary>Stratified splits that keep each subject whole. A synthetic row is never tested on, nor trained on if it draws on a tested subject.</summary>
    public (TrainingSet Train, TrainingSet Test)[] Split(int folds, int seed)
    {
        TrainingSet real = Where(row => Partners?[row] is null);
        int[] assigned = SubjectFolds.Assign(real.Subjects, real.Labels, folds, seed);
        return [.. Enumerable.Range(0, folds).Select(fold =>
        {
            TrainingSet test = real.Where(row => assigned[row] == fold);
            HashSet<string?> tested = [.. test.Subjects];
            return (Where(row => !tested.Contains(Subjects[row]) && !tested.Contains(Partners?[row])), test);
        })];
    }

    public TrainingSet Where(Func<int, bool> keep)
    {
        return new TrainingSet(Pick(Rows), Pick(Labels), Pick(Weights), Pick(Subjects), ClassCount) { Partners = Partners is null ? null : Pick(Partners) };

        T[] Pick<T>(T[] values) => [.. values.Where((_, i) => keep(i))];
    }

    /// <summary>As <c>Features</c>, <c>Weight</c>, and a <c>Label</c> that is a key or, for one class against the rest, a flag.</summary>
    public IDataView ToView(int? positiveClass = null) => new IndexedView(
        Column.SchemaOf(
        [
            new(ColumnNames.Features, new VectorDataViewType(NumberDataViewType.Single, Width)),
            new(ColumnNames.Weight, NumberDataViewType.Single),
            new(ColumnNames.Label, positiveClass is null ? new KeyDataViewType(typeof(uint), ClassCount) : BooleanDataViewType.Instance),
        ]),
        Count,
        row =>
        [
            Getters.Vector<float>(() => Rows[row.Index]),
            Getters.Value(() => Weights[row.Index]),
            positiveClass is null ? Getters.Value(() => (uint)Labels[row.Index] + 1) : Getters.Value(() => Labels[row.Index] == positiveClass),
        ]);
}
