using System.Diagnostics;
using System.Text.Json.Nodes;
using NeuroML.Evaluation;

namespace NeuroML.Benchmarks;

/// <summary>How well fusion predicts numbers, what it claims where there is nothing, and how often its intervals hold.</summary>
internal static class Regression
{
    private const int Shuffles = 20;
    private const int SimulatedCohorts = 10;
    private const int NewSubjects = 300;

    private static readonly AssessmentOptions Bare = new() { Audit = false, Explain = false };

    public static IEnumerable<Measurement> Measure()
    {
        yield return AgainstPeer("MMSE");
        yield return AgainstPeer("Age");
        yield return Shuffled();
        yield return Coverage();
    }

    private static Comparison AgainstPeer(string label) =>
        Bench.InScratch(folder =>
        {
            string cohort = PublicCohort.Dementia.Folder;
            Bench.Ran ours = Training.Run(
                "train",
                cohort,
                "--label",
                label,
                "--task",
                "regression",
                "--pipeline",
                "fusion",
                "--out",
                folder
            );
            string folds = Path.Combine(folder, "predictions.csv");
            Bench.Ran peer = Bench.Run(
                Bench.Python,
                Bench.Data("peers/fusion.py"),
                cohort,
                "--label",
                label,
                "--regression",
                "--folds",
                folds
            );
            double r2 = (double)JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "metrics.json")))!["r2"]!["value"]!;
            double peerR2 = (double)JsonNode.Parse(peer.Output)!["r2"]!;
            return new Comparison(
                $"`fusion` of dementia's {label}",
                "fusion.py",
                peer.Seconds,
                ours.Seconds,
                r2 >= peerR2 - 0.03,
                $"R² {r2:0.000} against {peerR2:0.000}"
            );
        });

    private static Measurement Shuffled() =>
        Bench.InScratch(folder =>
        {
            long start = Stopwatch.GetTimestamp();
            MLContext ml = new(seed: 42);
            IReadOnlyList<CohortEntry> entries = Cohort.Load(PublicCohort.Dementia.Folder, new() { LabelColumn = "MMSE" }).Entries;
            double R2(int shuffle)
            {
                string?[] labels = [.. entries.Select(entry => entry.Label)];
                new Random(shuffle).Shuffle(labels);
                string table = Path.Combine(folder, "cohort.csv");
                File.WriteAllLines(
                    table,
                    ["file,subject,label", .. entries.Zip(labels, (entry, label) => $"{entry.Source!.Path},{entry.Subject},{label}")]
                );
                return Train(ml, Cohort.Load(table)).Regression!.ByRecording.R2.Value;
            }

            double mean = Enumerable.Range(0, Shuffles).Average(R2);
            return new Measurement(
                $"`fusion` of {Shuffles} shuffles of MMSE",
                Stopwatch.GetElapsedTime(start).TotalSeconds,
                mean <= 0,
                $"mean R² {mean:0.000}"
            );
        });

    private static Measurement Coverage() =>
        Bench.InScratch(folder =>
        {
            long start = Stopwatch.GetTimestamp();
            MLContext ml = new(seed: 42);
            Cohort Simulate(int subjects, int seed) =>
                StrokeSimulator.WriteCohort(
                    Path.Combine(folder, $"{seed}"),
                    new()
                    {
                        Subjects = subjects,
                        Seconds = 20,
                        ContinuousTarget = true,
                        Seed = seed,
                    }
                );
            Cohort others = Simulate(NewSubjects, seed: 0);
            double Covered(int seed)
            {
                EegModel model = Train(ml, Simulate(subjects: 60, seed)).Model;
                return RegressionJson.CoveredShare(ml.EvaluateEeg(model, others, Bare).Regression!, model.Interval!);
            }

            double[] shares = [.. Enumerable.Range(1, SimulatedCohorts).Select(Covered)];
            return new Measurement(
                $"90% intervals from {SimulatedCohorts} simulated cohorts of 60, on {NewSubjects} new subjects",
                Stopwatch.GetElapsedTime(start).TotalSeconds,
                shares.Average() is >= 0.87 and <= 0.95,
                $"they cover {shares.Average():0.0%} on the mean, from {shares.Min():0.0%} to {shares.Max():0.0%}"
            );
        });

    private static TrainingResult Train(MLContext ml, Cohort cohort) =>
        ml.TrainEeg(cohort, Pipeline.Load("fusion").ForTask(PredictionTask.Regression), assessment: Bare);
}
