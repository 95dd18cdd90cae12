namespace NeuroML;

/// <summary>One of the pipelines under a file's <c>ensemble</c>.</summary>
/// <param name="Pipeline">The member's pipeline, which has a model and no ensemble of its own.</param>
/// <param name="Weight">The member's weight in the mean, which is above 0.</param>
/// <param name="Temperature">The temperature that scales the member's probabilities before they are averaged.</param>
internal sealed record EnsembleMember(Pipeline Pipeline, double Weight, double Temperature);
