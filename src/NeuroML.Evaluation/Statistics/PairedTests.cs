using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace NeuroML.Evaluation;

/// <summary>Two-sided tests of two models on the same rows. A subject's rows are one cluster.</summary>
internal static class PairedTests
{
    private const double Rounding = 1e-9;
    private const int MostSignsEnumerated = 20;
    private const int FewestSubjectsForNormal = 20;

    /// <summary>
    /// McNemar's exact test, which flips the sign of each subject's difference. Where many subjects differ by unequal amounts, it is the
    /// clustered form of Durkalski et al. (2003), the normal limit of the same flips.
    /// </summary>
    /// <param name="differences">For each subject, the first model's share of right answers less the second's.</param>
    public static double McNemar(IReadOnlyList<double> differences)
    {
        double[] discordant = [.. differences.Where(difference => Math.Abs(difference) > Rounding)];
        if (discordant.Length == 0)
        {
            return 1;
        }

        if (discordant.Max(Math.Abs) - discordant.Min(Math.Abs) < Rounding)
        {
            int wins = discordant.Count(difference => difference > 0);
            return Math.Min(1, 2 * Binomial.CDF(0.5, discordant.Length, Math.Min(wins, discordant.Length - wins)));
        }

        if (discordant.Length > MostSignsEnumerated)
        {
            return TwoSided(discordant.Sum() / Math.Sqrt(discordant.Sum(difference => difference * difference)));
        }

        // Flipping one difference takes it off the sum twice, so each doubles the list of the sums that signs can give.
        double[] sums = new double[1 << discordant.Length];
        sums[0] = discordant.Sum();
        for (int i = 0; i < discordant.Length; i++)
        {
            TensorPrimitives.Subtract(sums.AsSpan(0, 1 << i), 2 * discordant[i], sums.AsSpan(1 << i, 1 << i));
        }

        double observed = Math.Abs(sums[0]) - Rounding;
        return sums.Count(sum => Math.Abs(sum) >= observed) / (double)sums.Length;
    }

    /// <summary>Whether the subjects themselves show a difference in balanced accuracy, whatever their folds.</summary>
    /// <remarks>
    /// This is a Wald test, with a pseudo-subject in each class who favours either model, much as in Agresti and Min (2005). Without it, a
    /// rare class on which the models happen to agree would count as certain.
    /// </remarks>
    /// <param name="rows">Each row's subject and class, and the first model's share of right answers less the second's.</param>
    public static double BalancedAccuracy(IReadOnlyList<(string Subject, string Label, double Difference)> rows)
    {
        Dictionary<string, double> influences = [];
        double sum = 0;
        double pseudoVariance = 0;
        foreach (IGrouping<string, (string Subject, string Label, double Difference)> members in rows.GroupBy(row => row.Label))
        {
            int count = members.Count();
            double mean = members.Average(row => row.Difference);
            sum += mean;
            pseudoVariance += Math.Pow(members.DistinctBy(row => row.Subject).Count(), -2);
            foreach ((string subject, _, double difference) in members)
            {
                influences[subject] = influences.GetValueOrDefault(subject) + ((difference - mean) / count);
            }
        }

        int discordant = rows.Where(row => Math.Abs(row.Difference) > Rounding).DistinctBy(row => row.Subject).Count();
        double variance = pseudoVariance + influences.Values.Sum(influence => influence * influence);
        return Math.Max(TwoSided(sum / Math.Sqrt(variance)), LeastP(discordant));
    }

    /// <summary>The p-value that a test would have given with its standard error multiplied by some factor.</summary>
    public static double Widened(double p, double widening) => widening == 1 ? p : TwoSided(Normal.InvCDF(0, 1, p / 2) / widening);

    /// <summary>DeLong's test (1988), clustered as by Obuchowski (1997), of the mean AUC over the classes and the repeats.</summary>
    /// <remarks>
    /// The variance of a small class is itself uncertain, so there Student's distribution takes the place of the normal one.
    /// </remarks>
    /// <param name="rows">Each row's subject and class.</param>
    /// <param name="first">Repeats × rows × classes.</param>
    /// <param name="second">The same.</param>
    /// <param name="widening">The factor on the standard error for <c>WidenedP</c>.</param>
    public static (double Difference, double P, double WidenedP) DeLong(
        (string Subject, int Label)[] rows,
        float[][][] first,
        float[][][] second,
        double widening = 1
    )
    {
        int[] classes = [.. rows.Select(row => row.Label).Distinct()];
        double[] influence = new double[rows.Length];
        double difference = 0;
        HashSet<string> discordant = [];
        foreach (int k in classes)
        {
            double[] placed = [.. Placements(first, k).Zip(Placements(second, k), (a, b) => a - b)];
            bool Differs(int i) => Math.Abs(placed[i]) > Rounding && first.Concat(second).Any(scores => scores[i][k] != first[0][i][k]);
            discordant.UnionWith(rows.Where((_, i) => Differs(i)).Select(row => row.Subject));
            foreach (int[] side in Enumerable.Range(0, rows.Length).GroupBy(i => rows[i].Label == k).Select(own => own.ToArray()))
            {
                double mean = side.Average(i => placed[i]);
                int subjects = side.DistinctBy(i => rows[i].Subject).Count();
                difference += mean / 2 / classes.Length;
                Array.ForEach(
                    side,
                    i =>
                        influence[i] +=
                            (placed[i] - mean) / side.Length * Math.Sqrt(subjects / Math.Max(1, subjects - 1.0)) / classes.Length
                );
            }
        }

        double variance = influence.Zip(rows).GroupBy(row => row.Second.Subject, row => row.First).Sum(own => Math.Pow(own.Sum(), 2));
        int fewest = rows.Distinct().CountBy(row => row.Label).Min(label => label.Value);
        if (Math.Abs(difference) < Rounding || fewest < 2)
        {
            return (difference, 1, 1);
        }

        double statistic = difference / Math.Sqrt(Math.Max(variance, Rounding * Rounding));
        double least = LeastP(Math.Min(discordant.Count, fewest + 1));
        return (difference, P(statistic), P(statistic / widening));

        double P(double t) => Math.Max(least, fewest < FewestSubjectsForNormal ? TwoSided(t, fewest - 1) : TwoSided(t));

        // For each row, the share of the other side against which it is ranked rightly.
        IEnumerable<double> Placements(float[][][] repeats, int k)
        {
            double[][] each = Array.ConvertAll(
                repeats,
                scores =>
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
                }
            );
            return rows.Select((_, i) => each.Average(shares => shares[i]));
        }
    }

    /// <summary>The corrected resampled t-test (Nadeau and Bengio 2003; Bouckaert and Frank 2004).</summary>
    /// <param name="differences">Of the scores in each fold of each repeat.</param>
    /// <param name="testToTrain">The ratio of a fold's test rows to its training rows.</param>
    public static double CorrectedT(IReadOnlyList<double> differences, double testToTrain)
    {
        double variance = ((1.0 / differences.Count) + testToTrain) * Math.Max(differences.Variance(), Rounding * Rounding);
        return Math.Abs(differences.Mean()) < Rounding ? 1 : TwoSided(differences.Mean() / Math.Sqrt(variance), differences.Count - 1);
    }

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

    /// <summary>Returns the least p-value that some subjects can give, which is the chance that as many coins all fall alike.</summary>
    public static double LeastP(int subjects) => Math.Min(1, Math.Pow(2, 1 - subjects));

    private static double TwoSided(double z) => 2 * Normal.CDF(0, 1, -Math.Abs(z));

    private static double TwoSided(double t, int freedom) => 2 * StudentT.CDF(0, 1, freedom, -Math.Abs(t));
}
