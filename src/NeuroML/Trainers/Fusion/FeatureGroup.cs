namespace NeuroML;

/// <summary>A named group of features, which <see cref="FusionOptions"/> takes as one view.</summary>
/// <param name="Name">What explanations call the view.</param>
/// <param name="Features">The features' names. Case is disregarded, and a <c>*</c> stands for any characters.</param>
public sealed record FeatureGroup(string Name, IReadOnlyList<string> Features);
