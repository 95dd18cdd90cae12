namespace NeuroML;

/// <summary>An independent component that was removed or shrunk.</summary>
/// <param name="Component">The component's rank by strength, from 0.</param>
/// <param name="Label">The kind that the labeller took it for, such as <c>eye</c> or <c>line-noise</c>.</param>
/// <param name="Confidence">The labeller's score, from 0 to 1.</param>
/// <param name="VarianceShare">Its share of the recording's variance above 1 Hz.</param>
public sealed record RemovedComponent(int Component, string Label, double Confidence, double VarianceShare);
