namespace NeuroML.AutoML;

/// <summary>What one pipeline, fitted on some rows, says of all the others.</summary>
/// <param name="Scores">By the row's index; empty for one that it could not score.</param>
/// <param name="Seconds">Of one core, to foresee when a search must stop.</param>
/// <param name="Failure">Why there are no scores.</param>
internal sealed record Fit(Dictionary<int, float[]> Scores, double Seconds, string? Failure = null);
