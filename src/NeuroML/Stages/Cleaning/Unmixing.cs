using NeuroML.Signal;

namespace NeuroML;

/// <summary>One recording's independent components, with each one's label and its share of the variance.</summary>
internal sealed record Unmixing(IndependentComponents Components, ComponentLabel[] Labels, double[] Shares);
