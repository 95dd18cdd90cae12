using NeuroML.AutoML;

namespace NeuroML.Cli;

/// <summary>The leaderboard while a search runs.</summary>
internal static class LeaderboardText
{
    private const int Rows = 10;

    public static T Track<T>(Terminal terminal, Func<IProgress<IReadOnlyList<Trial>>, T> work) =>
        terminal.TrackTable(["trial", "family", "loss", "balanced accuracy", "AUC", "weight"], work, trials =>
            (
                $"{Counted(trials.Count, "trial")}. These scores are optimistic; the nested one comes at the end.",
                trials
                    .Take(Rows)
                    .Select(trial =>
                        new[]
                        {
                            Say($"{trial.Number}"),
                            trial.Family,
                            Say($"{trial.Loss:0.000}"),
                            Say($"{trial.BalancedAccuracy:0.000}"),
                            Say($"{trial.Auc:0.000}"),
                            Say($"{trial.Weight:0.00}"),
                        }
                    ),
                Line(trials.MaxBy(trial => trial.Number)!, trials[0])
            )
        );

    private static string Line(Trial last, Trial best) =>
        Say($"trial {last.Number} ({last.Family}) ")
        + (last.Loss is null ? last.Status.TrimEnd('.') : Say($"has an optimistic loss of {last.Loss:0.000}"))
        + (best.Loss is null ? "" : Say($"; the best is {best.Loss:0.000}, of trial {best.Number}"));
}
