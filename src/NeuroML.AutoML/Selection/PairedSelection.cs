using MathNet.Numerics.Distributions;

namespace NeuroML.AutoML;

/// <summary>
/// Keeps the incumbent unless a challenger lowers the loss on the same subjects by more than chance would, among as many as were tried.
/// </summary>
/// <remarks>
/// With a hundred subjects, inner scores differ mostly by noise, so the best of many trials is seldom the best on new people. Each change
/// to the model must therefore pass a one-sided paired t-test, at a level that is divided by the number of challengers (Bonferroni).
/// </remarks>
internal sealed class PairedSelection
{
    // A needless member costs a mean little, while a needless replacement loses the incumbent. So joining needs less evidence.
    public const double JoinLevel = 0.2;
    public const double ReplaceLevel = 0.05;

    // A smaller fall in the loss changes hardly any answer, however sure it is.
    private const double LeastGain = 0.01;
    private const int MostChanges = 3;

    private readonly IReadOnlyList<Outcome> _history;
    private readonly Outcome _incumbent;
    private readonly Objective _objective;
    private readonly double _joinMargin;
    private readonly double _replaceMargin;

    public PairedSelection(IReadOnlyList<Outcome> history, Outcome incumbent, Objective objective)
    {
        _history = history;
        _incumbent = incumbent;
        _objective = objective;
        double degreesOfFreedom = objective.DegreesOfFreedom;
        _joinMargin = StudentT.InvCDF(0, 1, degreesOfFreedom, 1 - (JoinLevel / Math.Max(1, Challengers)));
        _replaceMargin = StudentT.InvCDF(0, 1, degreesOfFreedom, 1 - (ReplaceLevel / Math.Max(1, Challengers)));
    }

    private int Challengers => _history.Count - 1;

    public Selection Select()
    {
        Outcome[] members = [_incumbent];
        List<Change> made = [];
        Change[] possible = ChangesTo(members);
        while (made.Count < MostChanges && possible.Where(change => change.IsProven).MaxBy(change => change.Gain.Mean) is { } best)
        {
            made.Add(best);
            members = best.Members;
            possible = ChangesTo(members);
        }

        Dictionary<Outcome, string> verdicts = [];
        foreach (Outcome trial in _history.Where(trial => trial.IsComplete))
        {
            verdicts[trial] = members.Contains(trial) ? WhyMember(trial, made) : WhyLeftOut(trial, possible);
        }

        return new Selection(WeighedEqually(members), Reason(made, possible))
        {
            KeepsIncumbent = members.SequenceEqual([_incumbent]),
            IsPaired = true,
            Verdicts = verdicts,
        };
    }

    private static Selection.Member[] WeighedEqually(Outcome[] members) =>
        Array.ConvertAll(members, member => new Selection.Member(member, Math.Round(1.0 / members.Length, 3)));

    private static Change? ClosestToProof(IEnumerable<Change> changes) =>
        changes.Where(change => change.Gain.Mean >= LeastGain).MaxBy(change => change.Surplus);

    private static string Evidence(Change change) =>
        Say(
            $"the loss on the same subjects by {change.Gain.Mean:0.000}, "
                + $"which is {change.Gain.InStandardErrors:0.0} standard errors where {change.Margin:0.0} are needed"
        );

    private static string WhyMember(Outcome trial, List<Change> made)
    {
        if (made.FindLast(change => change.Challenger == trial) is not { } change)
        {
            return "Kept: it is the incumbent, and no challenger showed enough evidence to replace it.";
        }

        return change.Replaces ? $"Won: used alone, it lowered {Evidence(change)}." : $"Joined: adding it lowered {Evidence(change)}.";
    }

    private static string WhyLeftOut(Outcome trial, Change[] possible)
    {
        if (ClosestToProof(possible.Where(change => change.Challenger == trial)) is not { } closest)
        {
            return Say($"Left out: whether it is added or used alone, it does not lower the loss by as much as {LeastGain}.");
        }

        string how = closest.Replaces ? "using it alone" : "adding it";
        return closest.IsProven
            ? Say($"Left out: the model is changed at most {MostChanges} times.")
            : $"Left out, as possible luck: {how} would lower {Evidence(closest)}.";
    }

    private Change[] ChangesTo(Outcome[] members)
    {
        float[][] current = Selection.MeanScores(WeighedEqually(members), _objective);
        List<Change> changes = [];
        foreach (Outcome trial in _history.Where(trial => trial.IsComplete))
        {
            if (!members.Contains(trial))
            {
                Outcome[] joined = [.. members, trial];
                changes.Add(
                    new Change(
                        trial,
                        joined,
                        _objective.GainOver(current, Selection.MeanScores(WeighedEqually(joined), _objective)),
                        _joinMargin
                    )
                );
            }

            changes.Add(new Change(trial, [trial], _objective.GainOver(current, trial.Scores), _replaceMargin));
        }

        return [.. changes];
    }

    private string NameOf(Outcome trial) => Say($"{trial.Candidate.Family.Name} (trial {_history.ToList().IndexOf(trial) + 1})");

    private string Reason(List<Change> made, Change[] possible)
    {
        string incumbent = _incumbent.Candidate.Family.Name;
        if (Challengers == 0)
        {
            return $"The model is {incumbent}, since nothing else was tried.";
        }

        if (made.Count > 0)
        {
            IEnumerable<string> steps = made.Select(change =>
                $"{(change.Replaces ? "Using only" : "Adding")} {NameOf(change.Challenger)} lowered {Evidence(change)}."
            );
            return $"The search set out from {incumbent}, and tried {Counted(Challengers, "challenger")}. {string.Join(' ', steps)}";
        }

        string stays = $"The model is {incumbent}, since none of {Counted(Challengers, "challenger")} did better by more than luck would.";
        if (ClosestToProof(possible) is not { } closest)
        {
            return stays;
        }

        string how = closest.Replaces ? "alone" : "added";
        return $"{stays} The closest was {NameOf(closest.Challenger)}: {how}, it lowered {Evidence(closest)}.";
    }

    /// <summary>A trial joining the model or replacing it, with the standard errors that its gain needs.</summary>
    private sealed record Change(Outcome Challenger, Outcome[] Members, Gain Gain, double Margin)
    {
        public bool Replaces => Members.Length == 1;

        public double Surplus => Gain.InStandardErrors - Margin;

        public bool IsProven => Surplus > 0 && Gain.Mean >= LeastGain;
    }
}
