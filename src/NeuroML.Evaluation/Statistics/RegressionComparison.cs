using MathNet.Numerics.Distributions;

namespace NeuroML.Evaluation;

/// <summary>Paired t-tests of two regressions' errors on the same recordings. A subject's rows are one cluster.</summary>
internal static class RegressionComparison
{
    /// <summary>Returns the tests of the mean absolute error and of the root mean squared error.</summary>
    /// <param name="first">The first result's folder.</param>
    /// <param name="second">The second result's folder.</param>
    /// <param name="rows">Each recording's predictions in the two results.</param>
    /// <param name="widening">The factor on a standard error for the variance of training.</param>
    public static IEnumerable<PairedTest> Tests(
        string first,
        string second,
        (HeldOutPrediction[] First, HeldOutPrediction[] Second)[] rows,
        double widening
    )
    {
        yield return Test("mae", Math.Abs, mean => mean);
        yield return Test("rmse", error => error * error, Math.Sqrt);

        PairedTest Test(string score, Func<double, double> loss, Func<double, double> scoreOfMeanLoss)
        {
            double Loss(HeldOutPrediction[] repeats) => repeats.Average(row => loss(PredictedValue.Of(row).Error));
            double difference =
                scoreOfMeanLoss(rows.Average(row => Loss(row.First))) - scoreOfMeanLoss(rows.Average(row => Loss(row.Second)));
            double p = ClusteredT([.. rows.Select(row => (row.First[0].Subject, Loss(row.First) - Loss(row.Second)))]);
            return new PairedTest(first, second, "paired-t", score, difference, p, p) { PWithTraining = PairedTests.Widened(p, widening) };
        }
    }

    /// <summary>Returns the two-sided p-value of a mean of zero. With one row for each subject, it is Student's paired test.</summary>
    private static double ClusteredT((string Subject, double Difference)[] rows)
    {
        (double mean, double standardError, int subjects) = ClusteredMean.Of(rows);
        if (subjects < 2 || mean == 0)
        {
            return 1;
        }

        double p = 2 * StudentT.CDF(0, 1, subjects - 1, -Math.Abs(mean / standardError));
        return Math.Max(p, PairedTests.LeastP(subjects));
    }
}
