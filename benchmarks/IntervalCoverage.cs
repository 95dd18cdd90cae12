using System.Diagnostics;
using NeuroML.Evaluation;

namespace NeuroML.Benchmarks;

/// <summary>How often the 95% intervals hold a model's true scores, and how often the verdict is "better than chance".</summary>
internal static class IntervalCoverage
{
    private const int Runs = 1000;

    // A result draws ten times as many, which moves no limit by much.
    private const int Resamples = 1000;
    private const double LeastCoverage = 0.93;
    private const double MostCoverage = 0.99;
    private const int SubjectsForMostCoverage = 20;

    private static readonly double[] Effects = [0, 1, 2];

    public static IEnumerable<Measurement> Measure() =>
        from crossValidates in (bool[])[false, true]
        from size in SimulatedStudy.Sizes
        from effect in Effects
        select Measure(crossValidates, size, effect);

    private static Measurement Measure(bool crossValidates, (int Rare, int Common) size, double effect)
    {
        long start = Stopwatch.GetTimestamp();
        (Estimate[] Estimates, double[] Truths)[] runs = Compute.Current.Map(Runs, seed =>
        {
            // A frozen model was fitted on another study. Every other run has two recordings of each subject, or three repeats.
            SimulatedStudy study = new(size, effect, seed, recordings: crossValidates ? 1 : 1 + (seed % 2));
            SimulatedStudy.Discriminant model = (crossValidates ? study : new SimulatedStudy((40, 40), effect, ~seed)).FitAll();
            HeldOutPrediction[][] repeats = crossValidates ? study.CrossValidate(seed % 2 == 0 ? 1 : 3, seed) : [study.Test(model)];
            Scores scores = new(SimulatedStudy.Classes, repeats, crossValidates ? SimulatedStudy.Widening : 1, seed, Resamples);
            Estimate[] estimates =
            [
                .. scores.Named.Select(score => score.Score),
                .. scores.Classes.SelectMany(own =>
                    new[] { own.Sensitivity, own.Specificity, own.Precision, own.Auc, own.AveragePrecision }
                ),
            ];
            return (estimates, study.TrueScores(model));
        });

        static int Covers(Estimate estimate, double truth) => truth >= estimate.Low && truth <= estimate.High ? 1 : 0;
        double[] coverage = [.. runs[0].Truths.Select((_, i) => runs.Average(run => Covers(run.Estimates[i], run.Truths[i])))];
        double[] main = [coverage[(int)Metric.BalancedAccuracy], coverage[(int)Metric.Auc]];
        double better = runs.Average(run => run.Estimates[(int)Metric.BalancedAccuracy].Low > 0.5 ? 1 : 0);
        double worse = runs.Average(run => run.Estimates[(int)Metric.BalancedAccuracy].High < 0.5 ? 1 : 0);
        return new Measurement(
            $"{(crossValidates ? "Cross-validated" : "Frozen")}, {size.Rare} and {size.Common} subjects, effect {effect}",
            Stopwatch.GetElapsedTime(start).TotalSeconds,
            coverage.Min() >= LeastCoverage && (size.Rare < SubjectsForMostCoverage || main.Max() <= MostCoverage),
            $"better than chance {100 * better:0.0}%, worse {100 * worse:0.0}%; covered, in the order of metrics.json: "
                + string.Join(' ', coverage.Select(share => $"{100 * share:0.0}"))
        );
    }
}
