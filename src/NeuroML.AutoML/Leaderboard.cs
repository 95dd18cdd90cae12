using Microsoft.Data.Analysis;

namespace NeuroML.AutoML;

/// <summary>The trials as a table, under the names of leaderboard.csv.</summary>
internal static class Leaderboard
{
    public static DataFrame Table(IReadOnlyList<Trial> trials, PredictionTask task)
    {
        DoubleDataFrameColumn Score(string name, Func<Trial, double?> score) => new($"optimistic_{name}", trials.Select(score));
        DataFrameColumn[] scores =
            task == PredictionTask.Regression
                ? [Score("mae", trial => trial.Mae), Score("r2", trial => trial.R2)]
                : [Score("balanced_accuracy", trial => trial.BalancedAccuracy), Score("auc", trial => trial.Auc)];
        return new DataFrame([
            new Int32DataFrameColumn("trial", trials.Select(trial => trial.Number)),
            new StringDataFrameColumn("family", trials.Select(trial => trial.Family)),
            Score("loss", trial => trial.Loss),
            .. scores,
            new DoubleDataFrameColumn("weight", trials.Select(trial => trial.Weight)),
            new StringDataFrameColumn("status", trials.Select(trial => trial.Status)),
            new StringDataFrameColumn("pipeline", trials.Select(trial => trial.Description)),
            new StringDataFrameColumn("verdict", trials.Select(trial => trial.Verdict)),
        ]);
    }
}
