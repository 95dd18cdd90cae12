namespace NeuroML;

/// <summary>The labelled rows that a trainer learns from, in memory. Every feature is finite.</summary>
/// <param name="Rows">The features of each row.</param>
/// <param name="Labels">Each row's class, from 0. In a regression it is the quantile of the row's target, by which splits stratify.</param>
/// <param name="Weights">Each row's weight, above 0.</param>
/// <param name="Subjects">Each row's subject, for inner splits.</param>
/// <param name="ClassCount">The number of classes or quantiles. Some of them may have no row.</param>
internal sealed record TrainingSet(float[][] Rows, int[] Labels, float[] Weights, string[] Subjects, int ClassCount)
{
    public const string ValidationSummary = "The share of the training subjects that is held out, rounded to one of several equal parts.";

    /// <summary>The value to predict for each row of a regression. It is null for classes.</summary>
    public float[]? Targets { get; init; }

    /// <summary>The features' names. Each is empty if the table gives none.</summary>
    public IReadOnlyList<string> Slots { get; init; } = [];

    /// <summary>The signal that the features come from, if they come from one.</summary>
    public SignalLayout? Layout { get; init; }

    /// <summary>Rows of other subjects, on which a trainer may judge itself.</summary>
    public TrainingSet? Validation { get; init; }

    /// <summary>For each synthetic row the other subject that it was made from, and null for each real one. Null if all are real.</summary>
    public string?[]? Partners { get; init; }

    public int Count => Rows.Length;

    public int Width => Rows[0].Length;

    public PredictionTask Task => Targets is null ? PredictionTask.Classification : PredictionTask.Regression;

    /// <summary>The number of scores that a model of these rows gives.</summary>
    public int ScoreCount => Targets is null ? ClassCount : 1;

    /// <summary>Returns what one score of a row should ideally be: the row's target, or whether it belongs to that class.</summary>
    public double TargetOf(int row, int score) => Targets?[row] ?? (Labels[row] == score ? 1.0 : 0);

    /// <summary>Returns the weighted mean of <see cref="TargetOf"/> for each score.</summary>
    public double[] MeanTargets()
    {
        double[] means = new double[ScoreCount];
        double total = Weights.Sum(weight => (double)weight);
        for (int row = 0; row < Count; row++)
        {
            int score = Targets is null ? Labels[row] : 0;
            means[score] += TargetOf(row, score) * Weights[row] / total;
        }

        return means;
    }

    /// <summary>Returns the rows with weights under which every class counts the same, and whose total is unchanged.</summary>
    public TrainingSet Balanced()
    {
        double[] totals = new double[ClassCount];
        for (int row = 0; row < Count; row++)
        {
            totals[Labels[row]] += Weights[row];
        }

        double share = totals.Sum() / totals.Count(total => total > 0);
        return this with { Weights = [.. Weights.Select((weight, row) => (float)(weight * share / totals[Labels[row]]))] };
    }

    /// <summary>
    /// Returns stratified splits that keep each subject whole. A synthetic row is never tested on, and is not trained on if it draws on
    /// a tested subject.
    /// </summary>
    public Fold[] Split(int folds, int seed)
    {
        TrainingSet real = Where(row => Partners?[row] is null);
        int[] assigned = SubjectFolds.Assign(real.Subjects, real.Labels, folds, seed);
        return [.. Enumerable.Range(0, folds).Select(FoldAt)];

        Fold FoldAt(int fold)
        {
            TrainingSet test = real.Where(row => assigned[row] == fold);
            HashSet<string?> tested = [.. test.Subjects];
            return new Fold(Where(row => !tested.Contains(Subjects[row]) && !tested.Contains(Partners?[row])), test);
        }
    }

    /// <summary>
    /// Moves a share of the subjects to <see cref="Validation"/>. Nothing moves if there are validation rows already, or if a class
    /// would be left without training rows.
    /// </summary>
    public TrainingSet Validated(double share, int seed)
    {
        if (share == 0 || Validation is not null)
        {
            return this;
        }

        int folds = Math.Min((int)Math.Round(1 / share), Subjects.Distinct().Count());
        if (folds < 2)
        {
            return this;
        }

        int classes = Labels.Distinct().Count();
        return Split(folds, seed)
            .Where(fold => fold.Test.Count > 0 && fold.Train.Labels.Distinct().Count() == classes)
            .OrderByDescending(fold => fold.Test.Labels.Distinct().Count())
            .Select(fold => fold.Train with { Validation = fold.Test })
            .FirstOrDefault(this);
    }

    public TrainingSet Where(Func<int, bool> keep)
    {
        return this with
        {
            Rows = Pick(Rows),
            Labels = Pick(Labels),
            Targets = Targets is null ? null : Pick(Targets),
            Weights = Pick(Weights),
            Subjects = Pick(Subjects),
            Partners = Partners is null ? null : Pick(Partners),
        };

        T[] Pick<T>(T[] values) => [.. values.Where((_, row) => keep(row))];
    }

    /// <summary>
    /// Presents the rows to a stock trainer as <c>Features</c>, <c>Weight</c> and <c>Label</c>. The label is a regression's target, a
    /// key or, for one class against the rest, a flag.
    /// </summary>
    public IDataView ToView(int? positiveClass = null)
    {
        if (Targets is not null)
        {
            return ToView(NumberDataViewType.Single, row => Targets[row]);
        }

        if (positiveClass is not null)
        {
            return ToView(BooleanDataViewType.Instance, row => Labels[row] == positiveClass);
        }

        return ToView(new KeyDataViewType(typeof(uint), ClassCount), row => (uint)Labels[row] + 1);
    }

    private IndexedView ToView<TLabel>(DataViewType labelType, Func<int, TLabel> label)
    {
        DataViewSchema schema = Column.SchemaOf([
            new(ColumnNames.Features, new VectorDataViewType(NumberDataViewType.Single, Width)),
            new(ColumnNames.Weight, NumberDataViewType.Single),
            new(ColumnNames.Label, labelType),
        ]);
        return new IndexedView(schema, Count, row =>
            [Getters.Vector<float>(() => Rows[row.Index]), Getters.Value(() => Weights[row.Index]), Getters.Value(() => label(row.Index))]
        );
    }

    public sealed record Fold(TrainingSet Train, TrainingSet Test);
}
