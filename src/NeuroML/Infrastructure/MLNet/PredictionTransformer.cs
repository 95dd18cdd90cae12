namespace NeuroML;

/// <summary>
/// A fitted trainer. Its interfaces are those by which ML.NET's permutation importance finds a predictor and its features.
/// </summary>
internal sealed class PredictionTransformer(Stage stage, string featureColumn, Func<DataViewSchema, Mapping> map)
    : StageTransformer(stage, map),
        IPredictionTransformer<Stage>,
        ISingleFeaturePredictionTransformer
{
    public string FeatureColumnName => featureColumn;

    public Stage Model => Stage;

    /// <summary>Returns the feature column of NeuroML's trainer or a stock one, and null for any other transformer.</summary>
    public static string? FeatureColumnOf(ITransformer transformer) =>
        (transformer as ISingleFeaturePredictionTransformer)?.FeatureColumnName;
}
