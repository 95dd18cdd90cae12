namespace NeuroML;

/// <summary>Lets any ML.NET estimator stand where a stage is expected. ML.NET saves and loads its transformer itself.</summary>
internal sealed record ForeignStage(IEstimator<ITransformer> Estimator) : Stage
{
    internal override string Id => Estimator.GetType().Name;

    internal override PipelineSection? Section => null;

    internal override SchemaShape OutputShape(SchemaShape input) => Estimator.GetOutputSchema(input);

    internal override ITransformer Fit(IDataView data, Workspace workspace)
    {
        ITransformer fitted = Estimator.Fit(data);
        if (!fitted.IsRowToRowMapper)
        {
            throw new InvalidInputException(
                $"{Id} does not map row to row, so it cannot be nested in a model. Leave out transforms that filter or reorder rows."
            );
        }

        return fitted;
    }

    internal override ITransformer Restore(BinaryReader state, IReadOnlyList<ITransformer> parts, Workspace workspace) => parts[0];

    /// <summary>Predicts a stage's schema, or returns null if ML.NET finds that a column has the wrong type for it.</summary>
    /// <remarks>A stock trainer does not say which label it needs, so trying is the only way to find out.</remarks>
    internal static SchemaShape? TryOutputShape(Stage stage, SchemaShape input)
    {
        try
        {
            return stage.OutputShape(input);
        }
        catch (ArgumentOutOfRangeException)
        {
            return null;
        }
    }
}
