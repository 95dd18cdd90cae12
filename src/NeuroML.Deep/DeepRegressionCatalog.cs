using Trainers = Microsoft.ML.RegressionCatalog.RegressionTrainers;

namespace NeuroML.Deep;

/// <summary>The deep trainers that predict a number, under <c>ml.Regression.Trainers</c>.</summary>
public static class DeepRegressionCatalog
{
    /// <summary>Creates any network with one output, which learns the label by the squared error.</summary>
    /// <param name="catalog"><c>ml.Regression.Trainers</c>.</param>
    /// <param name="options">One of NeuroML's networks, such as <c>new EegNetOptions()</c>, or your own.</param>
    public static IEstimator<ITransformer> Network(this Trainers catalog, NetworkOptions options) =>
        RegressionExtensions.Create(catalog, options);
}
