namespace NeuroML;

/// <summary>What NeuroML's trainers have in common. They take any table with a feature vector, and any number of classes.</summary>
/// <remarks>
/// They add <c>Score</c>, the probability of each class, and <c>PredictedLabel</c>. Rows without a label are passed over. A feature that
/// is NaN or infinite takes its training mean. A <c>Subject</c> column, if there is one, is kept whole in inner splits.
/// </remarks>
public abstract record TrainerOptions : Stage
{
    private protected TrainerOptions() { }

    /// <summary>Keys, text, numbers or flags. The default is <c>Label</c>.</summary>
    public string LabelColumnName { get; init; } = ColumnNames.Label;

    /// <summary>A vector of <see cref="float"/> of a fixed size. The default is <c>Features</c>.</summary>
    public string FeatureColumnName { get; init; } = ColumnNames.Features;

    /// <summary>A <see cref="float"/> of at least 0 for each row. Null, the default, weighs all rows alike.</summary>
    public string? ExampleWeightColumnName { get; init; }

    internal sealed override PipelineSection? Section => PipelineSection.Model;

    /// <summary>Roughly how many seconds of one core a fit takes, for a trainer that the search does not know.</summary>
    internal virtual double Cost(double rows, double width) => 1e-6 * rows * width;

    /// <summary>The same options, for a trainer that depends on its context's settings.</summary>
    internal virtual TrainerOptions In(Workspace workspace) => this;

    internal abstract IScorer Train(TrainingSet data, int seed);

    internal abstract IScorer ReadScorer(BinaryReader reader);

    internal sealed override SchemaShape Predict(SchemaShape input)
    {
        RequireFeatures(input, this);
        if (ExampleWeightColumnName is not null)
        {
            input.Require(
                this,
                ExampleWeightColumnName,
                "Single",
                column => column.Kind == SchemaShape.Column.VectorKind.Scalar && column.ItemType == NumberDataViewType.Single,
                "Convert it with ConvertType."
            );
        }

        return Column.ShapeAfter(input, ScoreColumns.Columns(ClassLabels.Require(input, this, LabelColumnName), spelledOut: false));
    }

    internal sealed override ITransformer Fit(IDataView data, Workspace workspace)
    {
        (TrainingSet rows, ClassLabels classes, float[] means) = TrainingTable.Read(data, this);
        IScorer scorer = In(workspace).Train(rows, workspace.SeedFor(this));
        if (scorer.Remark is { } remark)
        {
            workspace.Warn(remark);
        }

        return Transformer(classes, FittedScorer.Of(scorer, means, rows));
    }

    internal sealed override ITransformer Restore(BinaryReader state, IReadOnlyList<ITransformer> parts, Workspace workspace)
    {
        TrainerOptions options = this with { FeatureColumnName = state.ReadString() };
        return options.Transformer(ClassLabels.Read(state), FittedScorer.Read(state, In(workspace).ReadScorer));
    }

    internal void RequireFeatures(SchemaShape input, Stage stage) =>
        input.Require(
            stage,
            FeatureColumnName,
            "Single vectors of one size",
            column => column.Kind == SchemaShape.Column.VectorKind.Vector && column.ItemType == NumberDataViewType.Single,
            "Put the trainer after Pool() or inside PerEpoch() or, for an ordinary table, after Concatenate()."
        );

    private StageTransformer Transformer(ClassLabels classes, FittedScorer fitted)
    {
        return new StageTransformer(this, Map)
        {
            WriteState = Write,
            Fitted = fitted,
            Remarks = fitted.Scorer.Remark is { } remark ? [remark] : [],
        };

        Mapping Map(DataViewSchema input)
        {
            RequireFeatures(MLNetBridge.ShapeOf(input), this);
            if (((VectorDataViewType)input[FeatureColumnName].Type).Size is var size && size != fitted.Means.Length)
            {
                throw new InvalidInputException(
                    Say($"`{Id}` was fitted on {Counted(fitted.Means.Length, "feature")}, and column `{FeatureColumnName}` has {size}.")
                );
            }

            return ScoreColumns.Map(input, classes, spelledOut: false, [FeatureColumnName], row =>
            {
                Func<float[]> features = row.ArrayReader<float>(FeatureColumnName);
                return () => fitted.Scores(features());
            });
        }

        void Write(BinaryWriter writer)
        {
            writer.Write(FeatureColumnName);
            classes.Write(writer);
            fitted.Write(writer);
        }
    }
}
