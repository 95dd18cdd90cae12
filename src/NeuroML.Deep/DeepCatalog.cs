using Trainers = Microsoft.ML.MulticlassClassificationCatalog.MulticlassClassificationTrainers;

namespace NeuroML.Deep;

/// <summary>The deep trainers, under <c>ml.MulticlassClassification.Trainers</c>.</summary>
public static class DeepCatalog
{
    /// <summary>Any network: one of NeuroML's, such as <c>new ChTabNetOptions()</c>, or your own.</summary>
    public static IEstimator<ITransformer> Network(this Trainers catalog, NetworkOptions options) =>
        new StageEstimator(options, Workspace.Of(catalog));

    /// <summary>
    /// Fits a trainer of <c>Features</c> and <c>Label</c> without some validation subjects, on whom a DQN learns to move its thresholds.
    /// </summary>
    public static IEstimator<ITransformer> DqnThresholds(
        this Trainers catalog,
        IEstimator<ITransformer> trainer,
        DqnOptions? options = null
    ) => new StageEstimator((options ?? new()) with { Inner = new ForeignStage(trainer) }, Workspace.Of(catalog));

    /// <summary>Fails now, rather than at the first network, if libtorch or the context's GPU cannot be used.</summary>
    /// <exception cref="InvalidInputException">libtorch is missing, or the GPU is and the context may not fall back on the CPU.</exception>
    public static void CheckEegDevice(this MLContext ml) => Libtorch.DeviceOf(Workspace.Of(ml));
}
