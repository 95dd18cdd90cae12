using MathNet.Numerics.Statistics;

namespace NeuroML.Evaluation;

/// <summary>The lower end of the calibration error's interval.</summary>
/// <remarks>
/// The error adds up the sizes of noisy gaps, so it lies above 0 even for perfect probabilities, and so does every resample. This limit is
/// instead the least true error that, with the noise on top, still reaches the observed one in 2.5% of cases.
/// </remarks>
internal static class CalibrationLimit
{
    private const int Draws = 500;
    private const int Halvings = 10;

    public static double Lower(ScoredRows[] repeats, BayesianBootstrap bootstrap, double widening, int seed)
    {
        double[] gaps = new double[repeats.Length * ScoredRows.Bins];
        List<(int Subject, int Gap, double Size)> sources = [];
        foreach ((int repeat, ScoredRows rows) in repeats.Index())
        {
            double share = 1.0 / (rows.Confidences.Length * repeats.Length);
            foreach (IGrouping<int, (int Index, Confidence Item)> bin in rows.Confidences.Index().GroupBy(row => row.Item.Bin))
            {
                // A bin whose few rows are all right shows no scatter, so it gets at least what its probabilities promise.
                double mean = bin.Average(row => row.Item.Gap);
                double promised = bin.Sum(row => row.Item.Probability * (1 - row.Item.Probability));
                double seen = bin.Sum(row => Math.Pow(row.Item.Gap - mean, 2));
                double squares = bin.Sum(row => row.Item.Gap * row.Item.Gap);
                double scale = squares > 0 ? widening * share * Math.Sqrt(Math.Max(promised, seen) / squares) : 0;
                int gap = (repeat * ScoredRows.Bins) + bin.Key;
                gaps[gap] = share * bin.Sum(row => row.Item.Gap);
                sources.AddRange(bin.Select(row => (bootstrap.Subjects[row.Index], gap, scale * row.Item.Gap)));
            }
        }

        double[][] noises = Compute.Current.Map(
            Draws,
            draw =>
            {
                SplitMix random = new(SplitMix.Derive(seed, draw));
                int[] signs = new int[bootstrap.SubjectCount];
                for (int subject = 0; subject < signs.Length; subject++)
                {
                    signs[subject] = (2 * random.Next(2)) - 1;
                }

                double[] noise = new double[gaps.Length];
                foreach ((int subject, int gap, double size) in sources)
                {
                    noise[gap] += signs[subject] * size;
                }

                return noise;
            }
        );

        double observed = gaps.Sum(Math.Abs);
        double low = 0;
        double high = 1;
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (low + high) / 2;
            double[] errors = Array.ConvertAll(noises, noise => Error(gaps, middle, noise));
            if (ArrayStatistics.QuantileInplace(errors, 1 - Estimate.Tail) < observed)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return low * observed;
    }

    private static double Error(double[] gaps, double trueShare, double[] noise)
    {
        double error = 0;
        for (int i = 0; i < gaps.Length; i++)
        {
            error += Math.Abs((trueShare * gaps[i]) + noise[i]);
        }

        return error;
    }
}
