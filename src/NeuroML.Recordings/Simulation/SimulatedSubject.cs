namespace NeuroML.Recordings;

/// <summary>One simulated person.</summary>
/// <param name="Subject">Such as <c>sim-001</c>.</param>
/// <param name="Label"><c>healthy</c>, <c>ischemic</c> or <c>hemorrhagic</c>, or a continuous target such as <c>12.5</c>.</param>
/// <param name="Side"><c>left</c> or <c>right</c>; null if healthy.</param>
/// <param name="Severity"><c>mild</c>, <c>moderate</c> or <c>severe</c>; null if healthy, or if the target is continuous.</param>
/// <param name="Recording">19 channels of simulated resting EEG and one of ECG, at 250 Hz.</param>
public sealed record SimulatedSubject(string Subject, string Label, string? Side, string? Severity, Recording Recording);
