namespace NeuroML;

/// <summary>Reads the scores of any model: one of NeuroML's, or a stock multiclass, binary or regression trainer.</summary>
internal static class ScoreColumns
{
    // Probabilities add up to 1 within this, which allows for a stock trainer's approximate exponential.
    private const double SumTolerance = 1e-3;

    /// <summary>Returns the task of scored data. A binary trainer counts as a classifier.</summary>
    public static PredictionTask TaskOf(SchemaShape scored)
    {
        bool isScalar = scored.Find(ColumnNames.Score)?.Kind == SchemaShape.Column.VectorKind.Scalar;
        return isScalar && !IsBinary(scored) ? PredictionTask.Regression : PredictionTask.Classification;
    }

    public static PredictionTask TaskOf(DataViewSchema scored) => TaskOf(MLNetBridge.ShapeOf(scored));

    /// <summary>Returns whether the scores are a stock binary trainer's, which gives one margin and a flag.</summary>
    public static bool IsBinary(SchemaShape scored) =>
        scored.Find(ColumnNames.Score) is { Kind: SchemaShape.Column.VectorKind.Scalar }
        && scored.Find(ColumnNames.PredictedLabel)?.ItemType is BooleanDataViewType
        && LabelColumnOf(scored) is null;

    /// <summary>Returns the label column that one of NeuroML's models learned, or null for a stock trainer.</summary>
    public static string? LabelColumnOf(SchemaShape scored) =>
        scored
            .Find(ColumnNames.Score)
            ?.Annotations.Select(annotation => annotation.Name)
            .FirstOrDefault(name => name.StartsWith(ColumnNames.LearnedFrom, StringComparison.Ordinal))
            ?[ColumnNames.LearnedFrom.Length..];

    /// <summary>Checks that an estimator gives scores, and returns a target of their kind for predicting a schema.</summary>
    public static Target Require(SchemaShape scored, Stage stage)
    {
        scored.Require(
            stage,
            ColumnNames.Score,
            "a trainer's scores",
            column => column.ItemType == NumberDataViewType.Single,
            "Give it a trainer, or a chain that ends in one."
        );
        Target target;
        if (IsBinary(scored))
        {
            target = ClassLabels.Flags;
        }
        else if (TaskOf(scored) == PredictionTask.Regression)
        {
            target = new NumericTarget();
        }
        else
        {
            target = ClassLabels.Require(scored, stage, ColumnNames.PredictedLabel);
        }

        return target with { ColumnName = LabelColumnOf(scored) ?? ColumnNames.Label };
    }

    /// <summary>Checks that an estimator gives the scores of classes.</summary>
    public static ClassLabels RequireClasses(SchemaShape scored, Stage stage)
    {
        if (Require(scored, stage) is not ClassLabels classes)
        {
            string instead = TaskConversion.AdviceFor(stage, PredictionTask.Regression);
            throw new InvalidInputException($"`{stage.Id}` is for classes, and its trainer predicts a number. {instead}");
        }

        return classes;
    }

    /// <summary>Returns the target of scored data.</summary>
    public static Target TargetOf(DataViewSchema scored)
    {
        SchemaShape shape = MLNetBridge.ShapeOf(scored);
        if (TaskOf(shape) == PredictionTask.Regression)
        {
            return new NumericTarget { ColumnName = LabelColumnOf(shape) ?? ColumnNames.Label };
        }

        ClassLabels classes = IsBinary(shape) ? ClassLabels.Flags : PredictedClasses(scored);
        return classes with { ColumnName = LabelColumnOf(shape) ?? FindStockLabel(scored, classes) };
    }

    /// <summary>Returns the classes of scored data.</summary>
    public static ClassLabels ClassesOf(DataViewSchema scored) => TargetOf(scored) as ClassLabels ?? throw NoClassScores();

    /// <summary>Returns the columns that <see cref="Reader"/> needs.</summary>
    public static string[] Inputs(DataViewSchema scored) =>
        HasProbability(scored) ? [ColumnNames.Score, ColumnNames.Probability] : [ColumnNames.Score];

    /// <summary>Reads a regression's one value, or the probability of each class.</summary>
    /// <remarks>Margins and log-probabilities, which some stock trainers give, go through a softmax.</remarks>
    public static Func<float[]> Reader(DataViewRow scored)
    {
        if (scored.Schema[ColumnNames.Score].Type is VectorDataViewType)
        {
            Func<float[]> scores = scored.ArrayReader<float>(ColumnNames.Score);
            return () => AsProbabilities(scores());
        }

        if (HasProbability(scored.Schema))
        {
            Func<float> probability = scored.Reader<float>(ColumnNames.Probability);
            return () => [1 - probability(), probability()];
        }

        Func<float> score = scored.Reader<float>(ColumnNames.Score);
        return TaskOf(scored.Schema) == PredictionTask.Regression ? () => [score()] : () => Softmax([0, score()]);
    }

    /// <summary>Returns whether the scores are a binary trainer's, and come with the probability of its positive class.</summary>
    public static bool HasProbability(DataViewSchema scored) =>
        scored.GetColumnOrNull(ColumnNames.Probability) is { } probability
        && probability.Type == NumberDataViewType.Single
        && probability.Index > scored.GetColumnOrNull(ColumnNames.Score)?.Index
        && IsBinary(MLNetBridge.ShapeOf(scored));

    public static float[] Softmax(double[] margins)
    {
        double highest = margins.Max();
        return Normalised(Array.ConvertAll(margins, margin => margin == highest ? 1 : Math.Exp(margin - highest)));
    }

    public static float[] Normalised(double[] weights)
    {
        double total = weights.Sum();
        return Array.ConvertAll(weights, weight => (float)(weight / total));
    }

    private static float[] AsProbabilities(float[] scores)
    {
        bool areProbabilities = scores.All(score => score >= 0) && Math.Abs(scores.Sum() - 1) < SumTolerance;
        return areProbabilities ? scores : Softmax(Array.ConvertAll(scores, score => (double)score));
    }

    // After a key has been turned back into its value, the hidden key column still has the classes.
    private static ClassLabels PredictedClasses(DataViewSchema scored)
    {
        DataViewSchema.Column[] keys = [.. scored.Where(column => column is { Name: ColumnNames.PredictedLabel, Type: KeyDataViewType })];
        if (keys.Length == 0 || scored.GetColumnOrNull(ColumnNames.Score)?.Type is not VectorDataViewType)
        {
            throw NoClassScores();
        }

        return ClassLabels.OfKeys(keys[^1]);
    }

    // A stock trainer does not record its label column, but that column has the same classes as the predicted label.
    private static string FindStockLabel(DataViewSchema scored, ClassLabels classes)
    {
        string[] candidates =
        [
            .. scored
                .Where(column => !column.IsHidden && column.Name != ColumnNames.PredictedLabel)
                .Where(HasTheClasses)
                .Select(column => column.Name),
        ];
        return candidates is [var only] ? only : ColumnNames.Label;

        bool HasTheClasses(DataViewSchema.Column column)
        {
            if (column.Type is KeyDataViewType key)
            {
                return key.Count == (ulong)classes.ScoreCount && classes.HasSameScores(ClassLabels.OfKeys(column));
            }

            return column.Type is BooleanDataViewType && classes.HasSameScores(ClassLabels.Flags);
        }
    }

    private static InvalidInputException NoClassScores() =>
        new("The model gives no class scores. End the pipeline with a multiclass trainer.");
}
