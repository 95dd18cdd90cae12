namespace NeuroML.Evaluation;

/// <summary>Tells the stages of a user's chain which column its trainer learns, since a feature selection cannot ask the trainer.</summary>
internal sealed class DeclaringEstimator(IEstimator<ITransformer> inner, string label, PredictionTask task) : IEstimator<ITransformer>
{
    public SchemaShape GetOutputSchema(SchemaShape inputSchema) => inner.GetOutputSchema(inputSchema);

    public ITransformer Fit(IDataView input) => inner.Fit(LearnedColumn.Declare(input, label, task));
}
