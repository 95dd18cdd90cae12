namespace NeuroML.AutoML;

/// <summary>What one pipeline, fitted on some rows, says of all the others.</summary>
/// <param name="Scores">Each row's probabilities or its one value, by the row's index. They are empty if it could not be scored.</param>
/// <param name="Seconds">The CPU time of the fit, from which a search foresees when it must stop.</param>
/// <param name="Failure">The reason why there are no scores, or null.</param>
internal sealed record Fit(Dictionary<int, float[]> Scores, double Seconds, string? Failure = null)
{
    public static Fit Failed(string reason) => new([], 0, reason);
}
