namespace NeuroML.AutoML;

/// <summary>The trials that a search puts in its model, and why.</summary>
/// <param name="Members">The trials, with weights that sum to 1. There are none if no trial could be run.</param>
/// <param name="Reason">Why they won, in plain words.</param>
internal sealed record Selection(IReadOnlyList<Selection.Member> Members, string Reason)
{
    /// <summary>Whether the model is the incumbent alone.</summary>
    public bool KeepsIncumbent { get; init; }

    /// <summary>Whether it was chosen by paired evidence against an incumbent.</summary>
    public bool IsPaired { get; init; }

    /// <summary>For each complete trial, why it is a member or is not.</summary>
    public IReadOnlyDictionary<Outcome, string> Verdicts { get; init; } = new Dictionary<Outcome, string>();

    /// <summary>Returns the members' weighted mean scores for each row.</summary>
    public static float[][] MeanScores(IReadOnlyList<Member> members, Objective objective)
    {
        double[] weights = [.. members.Select(member => member.Weight)];
        return
        [
            .. members[0]
                .Trial.Scores.Select((_, row) => objective.Combine([.. members.Select(member => member.Trial.Scores[row])], weights)),
        ];
    }

    public string VerdictOf(Outcome trial) =>
        Verdicts.GetValueOrDefault(trial)
        ?? (trial.Status == Outcome.Dropped ? "Dropped: it was clearly behind after two inner folds." : "Left out: it gave no model.");

    public sealed record Member(Outcome Trial, double Weight);
}
