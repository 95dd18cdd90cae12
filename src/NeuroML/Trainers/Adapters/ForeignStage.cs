namespace NeuroML;

/// <summary>Lets any ML.NET estimator stand where a stage is expected. ML.NET saves and loads its transformer itself.</summary>
internal sealed record ForeignStage(IEstimator<ITransformer> Estimator) : Stage
{
    internal override string Id => Estimator.GetType().Name;

    internal override PipelineSection? Section => null;

    internal override SchemaShape Predict(SchemaShape input) => Estimator.GetOutputSchema(input);

    internal override ITransformer Fit(IDataView data, Workspace workspace) =>
        Estimator.Fit(data) is { IsRowToRowMapper: true } fitted
            ? fitted
            : throw new InvalidInputException(
                $"{Id} does not map row to row, so it cannot be nested in a model. Leave out transforms that filter or reorder rows."
            );

    internal override ITransformer Restore(BinaryReader state, IReadOnlyList<ITransformer> parts, Workspace workspace) => parts[0];
}
