using NeuroML.AutoML;

namespace NeuroML;

/// <summary>The way from an <see cref="MLContext"/> to a search.</summary>
public static class ExperimentExtensions
{
    /// <summary>Prepares what <c>neuroml auto</c> does. The context's seed decides the folds and the search.</summary>
    /// <exception cref="InvalidInputException">The settings do not go together.</exception>
    public static EegExperiment CreateEegExperiment(this MLContext ml, ExperimentSettings? settings = null) => new(ml, settings ?? new());
}
