namespace NeuroML;

/// <summary>A stage that learns nothing: its options say all that it does.</summary>
public abstract record StatelessStage : Stage
{
    private protected StatelessStage() { }

    internal abstract Mapping Map(DataViewSchema input, Workspace workspace);

    internal sealed override ITransformer Fit(IDataView data, Workspace workspace) => Settle(data).Transformer(workspace);

    internal sealed override ITransformer Restore(BinaryReader state, IReadOnlyList<ITransformer> parts, Workspace workspace) =>
        Transformer(workspace);

    /// <summary>Returns the stage with the options filled in that follow from the data's headers, such as the channels.</summary>
    internal virtual StatelessStage Settle(IDataView data) => this;

    private StageTransformer Transformer(Workspace workspace)
    {
        return new StageTransformer(this, CheckAndMap);

        Mapping CheckAndMap(DataViewSchema schema)
        {
            // Predicting the output's shape throws if the input lacks a column that the stage needs.
            OutputShape(MLNetBridge.ShapeOf(schema));
            return Map(schema, workspace);
        }
    }
}
