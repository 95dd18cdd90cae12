using NeuroML.AutoML;

namespace NeuroML.Cli;

/// <summary>The leaderboard while a search runs.</summary>
internal static class LeaderboardText
{
    private const int Rows = 10;

    public static T Track<T>(Terminal terminal, PredictionTask task, Func<IProgress<IReadOnlyList<Trial>>, T> work)
    {
        string[] scores = task == PredictionTask.Regression ? ["mean absolute error", "R²"] : ["balanced accuracy", "AUC"];
        return terminal.TrackTable(
            ["trial", "family", "loss", .. scores, "weight"],
            work,
            trials =>
                (
                    $"{Counted(trials.Count, "trial")}. These scores are optimistic; the nested one comes at the end.",
                    trials.Take(Rows).Select(Cells),
                    Line(trials.MaxBy(trial => trial.Number)!, trials[0])
                )
        );
    }

    private static string[] Cells(Trial trial) =>
        [
            Say($"{trial.Number}"),
            trial.Family,
            Say($"{trial.Loss:0.000}"),
            Say($"{trial.BalancedAccuracy ?? trial.Mae:0.000}"),
            Say($"{trial.Auc ?? trial.R2:0.000}"),
            Say($"{trial.Weight:0.00}"),
        ];

    private static string Line(Trial last, Trial best)
    {
        string outcome = last.Loss is null ? last.Status.TrimEnd('.') : Say($"has an optimistic loss of {last.Loss:0.000}");
        string leader = best.Loss is null ? "" : Say($"; the best is {best.Loss:0.000}, of trial {best.Number}");
        return Say($"trial {last.Number} ({last.Family}) {outcome}{leader}");
    }
}
