namespace NeuroML.Evaluation;

/// <summary>How often shuffled labels score as well as the true ones (Ojala and Garriga 2010).</summary>
/// <param name="Auc">With the true labels, in the first repeat.</param>
/// <param name="Shuffled">The AUC under each shuffle.</param>
public sealed record PermutationTest(double Auc, IReadOnlyList<double> Shuffled)
{
    /// <summary>The true labels count as one of the shuffles, so it is never below one over their number plus one.</summary>
    /// <remarks>An AUC that is not defined, as in a cohort of one class, is no evidence and counts as a tie.</remarks>
    public double P => (1.0 + Shuffled.Count(auc => !(auc < Auc - 1e-12))) / (1 + Shuffled.Count);

    /// <param name="observed">The answers under the true labels.</param>
    /// <param name="rows">Every row's subject and label.</param>
    /// <param name="count">The number of shuffles.</param>
    /// <param name="seed">Decides them.</param>
    /// <param name="answer">Gives the answers under other labels for those rows.</param>
    /// <param name="progress">The share that is done.</param>
    internal static PermutationTest Run(
        HeldOutScores observed,
        (string Subject, string Label)[] rows,
        int count,
        int seed,
        Func<string[], IEnumerable<HeldOutPrediction>> answer,
        IProgress<double>? progress
    )
    {
        ProgressCounter done = new(progress, count);
        return new PermutationTest(Score([.. observed.Predictions.Where(row => row.Repeat == 0)]), Compute.Current.Map(count, index =>
            {
                double auc = Score([.. answer(LabelShuffle.Of(rows, SplitMix.Derive(seed, ~index)))]);
                done.Add();
                return auc;
            }));

        double Score(HeldOutPrediction[] answers) =>
            new ScoredRows(observed.Classes, answers).MeasureResample(Resample.Original(answers.Length))[(int)Metric.Auc];
    }
}
