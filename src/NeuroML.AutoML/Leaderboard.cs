using Microsoft.Data.Analysis;

namespace NeuroML.AutoML;

/// <summary>The trials as a table, under the names of leaderboard.csv.</summary>
internal static class Leaderboard
{
    public static DataFrame Table(IReadOnlyList<Trial> trials) =>
        new(
            new Int32DataFrameColumn("trial", trials.Select(trial => trial.Number)),
            new StringDataFrameColumn("family", trials.Select(trial => trial.Family)),
            new DoubleDataFrameColumn("optimistic_loss", trials.Select(trial => trial.Loss)),
            new DoubleDataFrameColumn("optimistic_balanced_accuracy", trials.Select(trial => trial.BalancedAccuracy)),
            new DoubleDataFrameColumn("optimistic_auc", trials.Select(trial => trial.Auc)),
            new DoubleDataFrameColumn("weight", trials.Select(trial => trial.Weight)),
            new StringDataFrameColumn("status", trials.Select(trial => trial.Status)),
            new StringDataFrameColumn("pipeline", trials.Select(trial => trial.Description)),
            new StringDataFrameColumn("verdict", trials.Select(trial => trial.Verdict))
        );
}
