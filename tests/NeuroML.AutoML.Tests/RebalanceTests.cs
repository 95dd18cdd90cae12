using Microsoft.ML.Data;
using static System.FormattableString;

namespace NeuroML.AutoML.Tests;

public sealed class RebalanceTests : Scratch
{
    private static readonly AssessmentOptions Bare = new() { Audit = false, Explain = false };

    // By Bayes' rule, the odds for equally common classes are the true ones divided by the classes' shares: a power of 1.
    [Theory]
    [InlineData(5, 1.0)]
    [InlineData(2, 0.0)]
    public void The_fitted_power_undoes_the_share_of_a_class_that_is_one_in_some(int some, double expected)
    {
        double[] x = [.. Gaussian(4000, 1).Select((value, i) => value + (i % some == 0 ? 1 : -1))];
        ClassObjective objective = new(
            [.. x.Select((_, i) => new LabelledRow(default, i, $"s{i}", i % some == 0 ? "rare" : "usual"))],
            ["rare", "usual"],
            SearchMetric.LogLoss
        );
        MeanCorrection fitted = objective.Correction([.. x.Select(value => ScoreColumns.Softmax([2 * value, Math.Log(some - 1)]))]);
        Assert.Equal(expected, fitted.Rebalance, 0.11);
        Assert.Equal(1, fitted.Temperature, 0.2);
    }

    // Two unit Gaussians 2 apart allow a balanced accuracy of Φ(1) = 0.84. The most probable class, at shares of 1 to 9, gives 0.72.
    [Fact]
    public void A_search_finds_the_rare_class_with_a_model_that_leans_toward_the_common_one()
    {
        ExperimentSettings settings = new()
        {
            Trials = 1,
            Assessment = Bare,
            Space = SearchSpace.Parse("features: columns\nmodel: [pool, { logistic: { penalties: 1, balanced: false } }]"),
        };
        TrainingResult result = new MLContext(1).CreateEegExperiment(settings).Execute(Table(600), cancellation: Cancellation).Training;
        Assert.Equal(0.84, result.Scores.BalancedAccuracy.Value, 0.05);
        Assert.Equal(1, Pipeline.Parse(result.Pipeline.ToYaml()).Correction.Rebalance, 0.31);
    }

    [Fact]
    public void A_saved_ensemble_divides_the_odds_by_the_shares_that_it_was_trained_on()
    {
        MLContext ml = new(seed: 1);
        IDataView data = CohortView.Of(Table(50));
        Assert.All(Odds(0).Zip(Odds(0.5)), odds => Assert.Equal(Math.Sqrt(9), odds.Second / odds.First, 1e-4));

        double[] Odds(double power)
        {
            string yaml = Invariant($"rebalance: {power}\nensemble: [{{ features: columns, model: [pool, logistic] }}]");
            ml.Model.Save(Pipeline.Parse(yaml).CreateEstimator(ml).Fit(data), data.Schema, PathOf("model.zip"));
            IDataView scored = ml.Model.Load(PathOf("model.zip"), out _).Transform(data);
            return [.. scored.GetColumn<float[]>("Score").Select(p => (double)p[0] / p[1])];
        }
    }

    [Theory]
    [InlineData("-1")]
    [InlineData("2.5")]
    public void A_power_out_of_range_is_refused(string power) =>
        Assert.Contains(
            "line 1: `rebalance` must be from 0 to 2",
            Assert
                .Throws<InvalidInputException>(() =>
                    Pipeline.Parse($"rebalance: {power}\nensemble: [{{ features: hjorth, model: logistic }}]")
                )
                .Message
        );

    private static double[] Gaussian(int count, int seed) =>
        [.. Signals.Noise(count, seed).Select(draw => MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, 0.5 + (0.9999 * draw)))];

    private Cohort Table(int rows) =>
        Cohort.Load(
            Write(
                "table.csv",
                "subject,label,x\n"
                    + string.Concat(
                        Gaussian(rows, 2).Select((x, i) => i % 10 == 0 ? Invariant($"s{i},rare,{x + 2}\n") : Invariant($"s{i},usual,{x}\n"))
                    )
            )
        );
}
