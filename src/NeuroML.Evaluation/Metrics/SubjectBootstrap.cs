using MathNet.Numerics.Statistics;

namespace NeuroML.Evaluation;

/// <summary>Percentile intervals from resampling whole subjects.</summary>
/// <remarks>Subjects are drawn among those with the same set of labels, so that no resample lacks a class.</remarks>
/// <param name="rows">Whose each row is, and its class.</param>
/// <param name="widening">The factor by which each interval is stretched about its value.</param>
/// <param name="seed">Decides the draws.</param>
internal sealed class SubjectBootstrap(IReadOnlyList<(string Subject, string Label)> rows, double widening, int seed)
{
    public const int Resamples = 10_000;

    private readonly int[][][] _strata =
    [
        .. Enumerable
            .Range(0, rows.Count)
            .GroupBy(row => rows[row].Subject)
            .OrderBy(own => own.Key, StringComparer.Ordinal)
            .GroupBy(own => string.Join('\0', own.Select(row => rows[row].Label).Distinct().Order(StringComparer.Ordinal)))
            .Select(stratum => stratum.Select(own => own.ToArray()).ToArray()),
    ];

    /// <param name="scores">Takes how often each row was drawn. It is called from several threads.</param>
    /// <param name="resamples">How many to draw.</param>
    public Estimate[] Estimates(Func<int[], double[]> scores, int resamples)
    {
        double[][] resampled = Compute.Current.Map(resamples, index => scores(Draw(new SplitMix(SplitMix.Derive(~seed, index)))));
        return
        [
            .. scores([.. rows.Select(_ => 1)])
                .Select(
                    (value, k) =>
                    {
                        double[] drawn = Array.FindAll(Array.ConvertAll(resampled, values => values[k]), double.IsFinite);
                        double Stretched(double share) =>
                            widening * (ArrayStatistics.QuantileCustomInplace(drawn, share, QuantileDefinition.R7) - value);
                        return new Estimate(
                            value,
                            Math.Max(0, value + Math.Min(0, Stretched(0.025))),
                            value + Math.Max(0, Stretched(0.975))
                        );
                    }
                ),
        ];
    }

    /// <summary>How often each row is in one resample.</summary>
    public int[] Draw(SplitMix random)
    {
        int[] weights = new int[rows.Count];
        foreach (int[][] subjects in _strata)
        {
            for (int draw = 0; draw < subjects.Length; draw++)
            {
                foreach (int row in subjects[random.Next(subjects.Length)])
                {
                    weights[row]++;
                }
            }
        }

        return weights;
    }
}
