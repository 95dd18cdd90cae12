using Microsoft.Data.Analysis;

namespace NeuroML.AutoML;

/// <summary>What a search found.</summary>
/// <param name="Training">The chosen model, fitted on everything, with the nested score of the whole search.</param>
/// <param name="Trials">The trials, from the lowest loss to the highest.</param>
public sealed record ExperimentResult(TrainingResult Training, IReadOnlyList<Trial> Trials)
{
    /// <summary>The trials, with the columns of leaderboard.csv.</summary>
    public DataFrame Leaderboard => AutoML.Leaderboard.Table(Trials, Training.Task);
}
