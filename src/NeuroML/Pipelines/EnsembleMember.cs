namespace NeuroML;

/// <summary>One of the pipelines under a file's <c>ensemble</c>.</summary>
/// <param name="Pipeline">With a model, and no ensemble of its own.</param>
/// <param name="Weight">Above 0.</param>
/// <param name="Temperature">Applied to its probabilities before they are averaged.</param>
internal sealed record EnsembleMember(Pipeline Pipeline, double Weight, double Temperature);
