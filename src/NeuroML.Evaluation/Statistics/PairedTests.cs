using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace NeuroML.Evaluation;

/// <summary>Two-sided tests of two models on the same rows. A subject's rows are one cluster.</summary>
internal static class PairedTests
{
    /// <summary>
    /// McNemar's exact test where each subject is one right or wrong answer, and otherwise its clustered form (Durkalski et al. 2003).
    /// </summary>
    /// <param name="differences">For each subject, the first model's share of right answers less the second's.</param>
    public static double McNemar(IReadOnlyList<double> differences)
    {
        int wins = differences.Count(difference => difference > 0);
        int losses = differences.Count(difference => difference < 0);
        return wins + losses == 0 ? 1
            : differences.All(double.IsInteger) ? Math.Min(1, 2 * Binomial.CDF(0.5, wins + losses, Math.Min(wins, losses)))
            : TwoSided(differences.Sum() / Math.Sqrt(differences.Sum(difference => difference * difference)));
    }

    /// <summary>DeLong's test (1988), clustered as by Obuchowski (1997), of the mean AUC over the classes and the repeats.</summary>
    /// <param name="rows">Each row's subject and class.</param>
    /// <param name="first">Repeats × rows × classes.</param>
    /// <param name="second">The same.</param>
    public static (double Difference, double P) DeLong((string Subject, int Label)[] rows, float[][][] first, float[][][] second)
    {
        int[] classes = [.. rows.Select(row => row.Label).Distinct()];
        double[] influence = new double[rows.Length];
        double difference = 0;
        foreach (int k in classes)
        {
            double[] placed = [.. Placements(first, k).Zip(Placements(second, k), (a, b) => a - b)];
            foreach (int[] side in Enumerable.Range(0, rows.Length).GroupBy(i => rows[i].Label == k).Select(own => own.ToArray()))
            {
                double mean = side.Average(i => placed[i]);
                int subjects = side.DistinctBy(i => rows[i].Subject).Count();
                difference += mean / 2 / classes.Length;
                Array.ForEach(side, i =>
                    influence[i] += (placed[i] - mean) / side.Length * Math.Sqrt(subjects / Math.Max(1, subjects - 1.0)) / classes.Length
                );
            }
        }

        double variance = influence.Zip(rows).GroupBy(row => row.Second.Subject, row => row.First).Sum(own => Math.Pow(own.Sum(), 2));
        return (difference, Math.Abs(difference) < 1e-12 ? 1 : TwoSided(difference / Math.Sqrt(variance)));

        // For each row, the share of the other side against which it is ranked rightly.
        IEnumerable<double> Placements(float[][][] repeats, int k)
        {
            double[][] each = Array.ConvertAll(repeats, scores =>
            {
                double[] all = scores.Select(row => (double)row[k]).Ranks();
                double[] shares = new double[rows.Length];
                foreach (int[] side in Enumerable.Range(0, rows.Length).GroupBy(i => rows[i].Label == k).Select(own => own.ToArray()))
                {
                    foreach ((int i, double within) in side.Zip(side.Select(i => all[i]).Ranks()))
                    {
                        double below = (all[i] - within) / (rows.Length - side.Length);
                        shares[i] = rows[i].Label == k ? below : 1 - below;
                    }
                }

                return shares;
            });
            return rows.Select((_, i) => each.Average(shares => shares[i]));
        }
    }

    /// <summary>The corrected resampled t-test (Nadeau and Bengio 2003; Bouckaert and Frank 2004).</summary>
    /// <param name="differences">Of the scores in each fold of each repeat.</param>
    /// <param name="testToTrain">The ratio of a fold's test rows to its training rows.</param>
    public static double CorrectedT(IReadOnlyList<double> differences, double testToTrain) =>
        Math.Abs(differences.Mean()) < 1e-12
            ? 1
            : 2
                * StudentT.CDF(
                    0,
                    1,
                    differences.Count - 1,
                    -Math.Abs(differences.Mean())
                        / Math.Sqrt(((1.0 / differences.Count) + testToTrain) * Math.Max(differences.Variance(), 1e-24))
                );

    /// <summary>Benjamini and Hochberg's (1995) adjusted p-values, in the same order.</summary>
    public static double[] Adjust(IReadOnlyList<double> values)
    {
        double[] adjusted = new double[values.Count];
        double least = 1;
        foreach ((int above, (int index, double p)) in values.Index().OrderByDescending(value => value.Item).Index())
        {
            adjusted[index] = least = Math.Min(least, p * values.Count / (values.Count - above));
        }

        return adjusted;
    }

    private static double TwoSided(double z) => 2 * Normal.CDF(0, 1, -Math.Abs(z));
}
