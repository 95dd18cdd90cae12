namespace NeuroML;

/// <summary>What NeuroML's trainers have in common. They take any table with a feature vector.</summary>
/// <remarks>
/// Under <c>MulticlassClassification.Trainers</c> they add <c>Score</c>, the probability of each class, and <c>PredictedLabel</c>. Under
/// <c>Regression.Trainers</c> they add <c>Score</c>, the predicted value. Rows without a label are skipped. A feature that is NaN or
/// infinite takes its training mean. If there is a <c>Subject</c> column, inner splits keep each subject whole.
/// </remarks>
public abstract record TrainerOptions : Stage
{
    private protected TrainerOptions() { }

    /// <summary>The column of the labels: keys, text, numbers or flags. The default is <c>Label</c>.</summary>
    public string LabelColumnName { get; init; } = ColumnNames.Label;

    /// <summary>The column of the features: a vector of <see cref="float"/> of a fixed size. The default is <c>Features</c>.</summary>
    public string FeatureColumnName { get; init; } = ColumnNames.Features;

    /// <summary>
    /// The column of the rows' weights, each a <see cref="float"/> of at least 0. Null, the default, weighs all rows alike, unless they
    /// come from a cohort that has weights.
    /// </summary>
    public string? ExampleWeightColumnName { get; init; }

    internal PredictionTask Task { get; init; }

    internal sealed override PipelineSection? Section => PipelineSection.Model;

    /// <summary>Estimates the CPU time of a fit in seconds, for a trainer that the search does not know.</summary>
    internal virtual double Cost(double rows, double width) => 1e-6 * rows * width;

    /// <summary>Returns the same options for a trainer that depends on its context's settings.</summary>
    internal virtual TrainerOptions In(Workspace workspace) => this;

    /// <summary>Returns the trainer that does the same for the other task. Options that only classes have are reset.</summary>
    internal virtual TrainerOptions ConvertTo(PredictionTask task) => this with { Task = task };

    internal abstract IScorer Train(TrainingSet data, int seed);

    internal abstract IScorer ReadScorer(BinaryReader reader);

    internal sealed override SchemaShape OutputShape(SchemaShape input)
    {
        TrainingTable.RequireFeatures(input, this, FeatureColumnName);
        if (ExampleWeightColumnName is not null)
        {
            input.Require(
                this,
                ExampleWeightColumnName,
                "Single",
                column => column.Kind == SchemaShape.Column.VectorKind.Scalar && column.ItemType == NumberDataViewType.Single,
                "Convert it with ConvertType. Inside PerEpoch() its name must be `Weight`."
            );
        }

        return ModelOutput.TrainerShape(input, Target.Require(input, this, LabelColumnName, Task));
    }

    internal sealed override ITransformer Fit(IDataView data, Workspace workspace)
    {
        TrainingTable table = TrainingTable.Read(data, this);
        IScorer scorer = In(workspace).Train(table.Rows, workspace.SeedFor(this));
        if (scorer.Remark is { } remark)
        {
            workspace.Warn(remark);
        }

        return Transformer(table.Target, FittedScorer.Of(scorer, table.Means, table.Rows));
    }

    internal sealed override ITransformer Restore(BinaryReader state, IReadOnlyList<ITransformer> parts, Workspace workspace)
    {
        string featureColumn = state.ReadString();
        Target target = Target.Read(state);
        TrainerOptions options = this with { FeatureColumnName = featureColumn, LabelColumnName = target.ColumnName, Task = target.Task };
        return options.Transformer(target, FittedScorer.Read(state, options.In(workspace).ReadScorer));
    }

    private PredictionTransformer Transformer(Target target, FittedScorer fitted)
    {
        return new PredictionTransformer(this, FeatureColumnName, Map)
        {
            WriteState = Write,
            Fitted = fitted,
            Remarks = fitted.Scorer.Remark is { } remark ? [remark] : [],
        };

        Mapping Map(DataViewSchema input)
        {
            TrainingTable.RequireFeatures(MLNetBridge.ShapeOf(input), this, FeatureColumnName);
            int size = ((VectorDataViewType)input[FeatureColumnName].Type).Size;
            if (size != fitted.Means.Length)
            {
                throw new InvalidInputException(
                    Say($"`{Id}` was fitted on {Counted(fitted.Means.Length, "feature")}, and column `{FeatureColumnName}` has {size}.")
                );
            }

            return ModelOutput.MapTrainer(
                input,
                target,
                [FeatureColumnName],
                row =>
                {
                    Func<float[]> features = row.ArrayReader<float>(FeatureColumnName);
                    return () => fitted.Scores(features());
                }
            );
        }

        void Write(BinaryWriter writer)
        {
            writer.Write(FeatureColumnName);
            target.Write(writer);
            fitted.Write(writer);
        }
    }
}
