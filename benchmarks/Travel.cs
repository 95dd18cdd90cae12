using System.Diagnostics;
using System.Text.Json.Nodes;
using NeuroML.Evaluation;

namespace NeuroML.Benchmarks;

/// <summary>
/// What it costs a frozen model when its recordings come from another site, or are changed as other equipment would change them.
/// </summary>
internal static class Travel
{
    private const int Folds = 5;
    private const int Repeats = 3;
    private const double ShortSeconds = 8;
    private const double MostAucLost = 0.04;

    // The first is the recording as it is. A short excerpt's score is noisy, so three places are averaged.
    private static readonly (string Name, Func<Recording, Recording> Apply)[] Changes =
    [
        ("Unchanged", recording => recording),
        ("Only 8 s", recording => Excerpt(recording, 0)),
        ("Only 8 s", recording => Excerpt(recording, 0.5)),
        ("Only 8 s", recording => Excerpt(recording, 1)),
        ("A gain of 3", recording => recording.Change(samples => System.Numerics.Tensors.TensorPrimitives.Multiply(samples, 3, samples))),
        ("Another sample rate", recording => recording.Resample(recording.SampleRate > 200 ? 128 : 250)),
        ("A 2 Hz high-pass", HighPass),
    ];

    /// <summary>Trains on dementia, and scores the Alzheimer's cohort of another site.</summary>
    public static IEnumerable<Measurement> OtherSite() =>
        (
            (string[][])
                [
                    ["train", "--pipeline", "fusion"],
                    ["auto"],
                ]
        ).Select(command =>
            Bench.InScratch(folder =>
            {
                PublicCohort source = PublicCohort.Dementia;
                string scored = Path.Combine(folder, "other-site");
                Training.Run([.. command, source.Folder, "--label", source.Label, "--repeats", "1", "--no-explain", "--out", folder]);
                Bench.Ran run = Training.Run([
                    "evaluate",
                    Path.Combine(folder, "model.zip"),
                    Bench.Data("cohorts/alzheimer-florida"),
                    "--label",
                    "label",
                    "--out",
                    scored,
                ]);
                JsonNode metrics = JsonNode.Parse(File.ReadAllText(Path.Combine(scored, "metrics.json")))!;
                double auc = (double)metrics["auc"]!["value"]!;
                return new Measurement(
                    $"`{string.Join(' ', command)}` on dementia, then alzheimer-florida",
                    run.Seconds,
                    auc >= 0.92,
                    $"AUC {auc:0.000}, balanced accuracy {(double)metrics["balanced_accuracy"]!["value"]!:0.000}"
                );
            })
        );

    /// <summary>Cross-validates a pipeline on each cohort, and scores the held-out recordings under each change.</summary>
    public static IEnumerable<Measurement> Degraded(IReadOnlyList<string> pipelines)
    {
        foreach (string pipeline in pipelines)
        {
            long start = Stopwatch.GetTimestamp();
            Scored[] scores = [.. PublicCohort.All.SelectMany(cohort => Score(cohort.Load(), Pipeline.Load(pipeline)))];
            double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            ILookup<string, Scored> byChange = scores.ToLookup(score => score.Change);
            double unchanged = Mean(byChange[Changes[0].Name], score => score.Auc);
            foreach (IGrouping<string, Scored> change in byChange)
            {
                double auc = Mean(change, score => score.Auc);
                yield return new Measurement(
                    $"`{pipeline}`: {change.Key}",
                    seconds,
                    unchanged - auc <= MostAucLost,
                    $"AUC {auc:0.000}, which loses {unchanged - auc:0.000}; "
                        + $"balanced accuracy {Mean(change, score => score.BalancedAccuracy):0.000}"
                );
            }
        }

        static double Mean(IEnumerable<Scored> scores, Func<Scored, double> value) =>
            scores.Sum(score => score.Subjects * value(score)) / scores.Sum(score => score.Subjects);
    }

    private static IEnumerable<Scored> Score(Cohort cohort, Pipeline pipeline)
    {
        MLContext ml = new(seed: 42);
        CrossValidationOptions options = new() { Folds = Folds, Repeats = Repeats };
        FoldPlan plan = new(ml.Data.LoadEegCohort(cohort), options, 42, cohort.Origin, LearningTask.Classification);
        ITransformer[] models = Compute.Current.Map(plan.Splits.Length, split => plan.Fit(split, pipeline.CreateEstimator(ml)));
        int subjects = plan.Rows.DistinctBy(row => row.Subject).Count();
        foreach ((string name, Func<Recording, Recording> apply) in Changes)
        {
            EegInput[] inputs = [.. cohort.Entries.Select(entry => EegInput.From(apply(entry.Read()), entry.Subject, entry.Label))];
            CrossValidationResult result = new(
                plan,
                [.. plan.Splits.Zip(models, (split, model) => Test(split, model, inputs)).SelectMany(rows => rows)]
            );
            yield return new Scored(name, subjects, result.Auc.Value, result.BalancedAccuracy.Value);
        }

        IEnumerable<HeldOutPrediction> Test(FoldPlan.Split split, ITransformer model, EegInput[] inputs)
        {
            IDataView data = ml.Data.LoadFromEnumerable(split.Test.Select(row => inputs[row.Index]));
            return HeldOutAnswer
                .Of(model, data, LabelledRow.Read(data), plan.Classes)
                .Zip(
                    split.Test,
                    (answer, row) =>
                        new HeldOutPrediction(
                            split.Repeat,
                            split.Fold,
                            row.Index,
                            row.Subject,
                            row.Label,
                            answer.Answer,
                            answer.Probabilities
                        )
                );
        }
    }

    /// <param name="recording">A recording without pauses.</param>
    /// <param name="place">From 0 for its beginning to 1 for its end.</param>
    private static Recording Excerpt(Recording recording, double place)
    {
        int length = (int)(ShortSeconds * recording.SampleRate);
        int start = (int)(place * (recording.Length - length));
        float[] samples = [.. recording.Channels.SelectMany((_, channel) => recording.Channel(channel).Slice(start, length).ToArray())];
        return new Recording(samples, recording.SampleRate, recording.Channels);
    }

    private static Recording HighPass(Recording recording) =>
        recording.Change(samples =>
            IirDesign.Butterworth(4, 2, null, recording.SampleRate).ApplyZeroPhase(samples, recording.Channels.Count)
        );

    private sealed record Scored(string Change, int Subjects, double Auc, double BalancedAccuracy);
}
