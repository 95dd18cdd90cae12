using MathNet.Numerics.Statistics;

namespace NeuroML.Evaluation;

/// <summary>Percentile intervals from resampling whole subjects.</summary>
/// <remarks>Subjects are drawn among those with the same set of labels, so that no resample lacks a class.</remarks>
internal static class SubjectBootstrap
{
    public const int Resamples = 10_000;

    /// <param name="rows">Whose each row is, and its class.</param>
    /// <param name="scores">Takes how often each row was drawn. It is called from several threads.</param>
    /// <param name="seed">Decides the draws.</param>
    public static Estimate[] Estimates(IReadOnlyList<(string Subject, string Label)> rows, Func<int[], double[]> scores, int seed)
    {
        int[][][] strata = [.. Enumerable.Range(0, rows.Count)
            .GroupBy(row => rows[row].Subject)
            .OrderBy(own => own.Key, StringComparer.Ordinal)
            .GroupBy(own => string.Join('\0', own.Select(row => rows[row].Label).Distinct().Order(StringComparer.Ordinal)))
            .Select(stratum => stratum.Select(own => own.ToArray()).ToArray())];
        double[][] resampled = Compute.Current.Map(Resamples, index =>
        {
            SplitMix random = new(SplitMix.Derive(~seed, index));
            int[] weights = new int[rows.Count];
            foreach (int[][] subjects in strata)
            {
                for (int draw = 0; draw < subjects.Length; draw++)
                {
                    foreach (int row in subjects[random.Next(subjects.Length)])
                    {
                        weights[row]++;
                    }
                }
            }

            return scores(weights);
        });
        return [.. scores([.. rows.Select(_ => 1)]).Select((value, k) => new Estimate(value, Quantile(k, 0.025), Quantile(k, 0.975)))];

        double Quantile(int score, double share) => resampled.Select(values => values[score]).QuantileCustom(share, QuantileDefinition.R7);
    }
}
