namespace NeuroML.Signal;

/// <summary>What the labeller takes a component for.</summary>
/// <param name="Kind">The best fit.</param>
/// <param name="Confidence">How well it meets that kind's weakest condition, from 0 to 1. It is a score, not a probability.</param>
internal readonly record struct ComponentLabel(ComponentKind Kind, double Confidence);
