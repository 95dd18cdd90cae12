using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;

namespace NeuroML.Evaluation;

/// <summary>Bland and Altman's (1986) summary of how predicted values differ from true ones.</summary>
/// <param name="Bias">The mean of predicted minus true.</param>
/// <param name="Low">The lower limit of agreement. If the errors are normal, 95% of them lie between the limits.</param>
/// <param name="High">The upper limit of agreement.</param>
internal sealed record Agreement(double Bias, double Low, double High)
{
    private const double StandardDeviations = 1.96;

    /// <summary>Summarises the first repeat's answers, or returns null if there are fewer than two.</summary>
    public static Agreement? Of(RegressionScores scores)
    {
        double[] errors = [.. scores.Answered.Where(row => row.Repeat == 0).Select(row => PredictedValue.Of(row).Error)];
        if (errors.Length < 2)
        {
            return null;
        }

        (double bias, double spread) = errors.MeanStandardDeviation();
        return new Agreement(bias, bias - (StandardDeviations * spread), bias + (StandardDeviations * spread));
    }

    public JsonObject ToJson() =>
        new()
        {
            ["bias"] = Bias,
            ["low"] = Low,
            ["high"] = High,
        };
}
