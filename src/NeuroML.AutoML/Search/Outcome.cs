namespace NeuroML.AutoML;

/// <summary>One trial of one search.</summary>
/// <param name="Candidate">What was tried.</param>
/// <param name="Scores">
/// The held-out scores of each of the search's rows, at <paramref name="Temperature"/>. There are none unless the trial is complete.
/// </param>
/// <param name="Temperature">It is fitted on those rows, so that a model is judged by what it knows and not by how sure it sounds.</param>
/// <param name="Loss">The loss, which is infinite unless the trial is complete.</param>
/// <param name="Status"><c>ok</c>, <c>dropped</c>, or <c>failed: </c> and the reason.</param>
internal sealed record Outcome(Candidate Candidate, float[][] Scores, double Temperature, double Loss, string Status)
{
    public const string Ok = "ok";
    public const string Dropped = "dropped";
    public const string Failed = "failed: ";

    public bool IsComplete => Status == Ok;

    public static Outcome Ended(Candidate candidate, string status) => new(candidate, [], 1, double.PositiveInfinity, status);
}
