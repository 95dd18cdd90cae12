namespace NeuroML;

/// <summary>Makes any stage an ML.NET estimator. Its options are checked at once, not when it is fitted.</summary>
internal sealed class StageEstimator : IEstimator<ITransformer>
{
    private readonly Workspace _workspace;

    public StageEstimator(Stage stage, Workspace workspace)
    {
        StageDescriptor.Of(stage).Check(stage);
        Stage = stage;
        _workspace = workspace;
    }

    public Stage Stage { get; }

    public SchemaShape GetOutputSchema(SchemaShape inputSchema) => Stage.OutputShape(inputSchema);

    public ITransformer Fit(IDataView input)
    {
        Stage.OutputShape(MLNetBridge.ShapeOf(input.Schema));
        ITransformer fitted = _workspace.RunUntilContextIsCancelled(() => Stage.Fit(input, _workspace));

        // Whatever this input makes impossible should fail now, and not on first use.
        fitted.GetOutputSchema(input.Schema);
        return fitted;
    }
}
