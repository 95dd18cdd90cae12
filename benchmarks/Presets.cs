using System.Diagnostics;
using System.Text.Json.Nodes;
using NeuroML.Deep;
using NeuroML.Evaluation;

namespace NeuroML.Benchmarks;

/// <summary>What the presets score. Each runs on one thread, with one repeat of five folds unless it says otherwise.</summary>
internal static class Presets
{
    private static readonly string[] Fast = ["voting-dnn", "chtabnet", "gru-tcn-dqn"];
    private static readonly string[] Heavy = ["tmn-consensus-small", "ms-crnn", "eegnet", "shallow-convnet"];

    public static IEnumerable<Measurement> Dementia() =>
        Fast.Concat(Heavy).Concat(["voting", "linear"]).Select(preset => Real(preset, "dementia", "--repeats", "1"));

    public static IEnumerable<Measurement> Adhd() =>
        Heavy.Concat(["voting", "linear"]).Select(preset => Real(preset, "adhd", "--hold-out", "0.33", "--no-explain"));

    public static IEnumerable<Measurement> FullSize() => [Real("tmn-consensus", "dementia", "--hold-out", "0.3", "--no-explain")];

    /// <summary>ChTabNet on the dementia cohort without each of its parts, and on each entropy alone.</summary>
    public static IEnumerable<Measurement> Ablations()
    {
        Pipeline preset = Pipeline.Load("chtabnet");
        ChTabNetOptions whole = new();
        MLContext ml = new(42);
        EntropyStage entropies = (EntropyStage)preset.Features[0];
        Cohort cohort = Cohort.Load(Bench.Data("cohorts/dementia"), new() { LabelColumn = "Group" });
        ml.ConfigureEeg(new() { Threads = 1 });
        Stage[] networks =
        [
            whole with
            {
                ChannelAttention = false,
            },
            whole with
            {
                DualBranch = false,
            },
            whole with
            {
                GatedFusion = false,
            },
            whole with
            {
                BottleneckHead = false,
            },
            new TransformerOptions(),
        ];
        return networks
            .Select(network => (StageNotation.Brief(network), preset.With(model: [.. preset.Model.SkipLast(1), network])))
            .Concat(
                entropies.Measures.Select(measure =>
                    ($"chtabnet on {measure} entropy", preset.With([entropies with { Measures = [measure] }]))
                )
            )
            .Select(variant =>
            {
                long start = Stopwatch.GetTimestamp();
                CrossValidationResult scores = ml.MulticlassClassification.CrossValidateBySubject(
                    ml.Data.LoadEegCohort(cohort),
                    variant.Item2.CreateEstimator(ml),
                    new() { Repeats = 1 }
                );
                return new Measurement(variant.Item1, Stopwatch.GetElapsedTime(start).TotalSeconds, true, $"{scores}");
            });
    }

    /// <summary>Three folds of 120 simulated subjects with an effect of 2. Then each model explains twelve new one-sided strokes.</summary>
    public static IEnumerable<Measurement> Simulated()
    {
        string cohort = Bench.Kept("simulated");
        StrokeSimulator.WriteCohort(cohort, new() { Subjects = 120, Effect = 2 });
        foreach (
            (string preset, string label) in Fast.Concat(Heavy)
                .Append("linear")
                .Select(preset => (preset, "label"))
                .Concat([("gru-tcn-dqn", "side"), ("gru-tcn-dqn", "severity")])
        )
        {
            string folder = Bench.Kept($"simulated-{preset}-{label}");
            Measurement scores = Train(
                $"`{preset}`, simulated {label}",
                folder,
                cohort,
                "--pipeline",
                preset,
                "--label",
                label,
                "--folds",
                "3",
                "--repeats",
                "1",
                "--no-explain",
                "--no-audit"
            );
            yield return label == "label" ? scores with { Result = $"{scores.Result}; {Sides(folder)}" } : scores;
        }
    }

    private static Measurement Real(string preset, string cohort, params string[] flags)
    {
        string folder = Bench.Kept($"{cohort}-{preset}");
        string path = Bench.Data($"cohorts/{cohort}");
        Measurement scores = Train(
            $"`{preset}`, {cohort}",
            folder,
            [path, "--pipeline", preset, "--label", Training.Cohorts.Single(own => own.Name == cohort).Label, .. flags]
        );
        JsonNode answer = JsonNode.Parse(
            Training.Run("predict", Path.Combine(folder, "model.zip"), Kernels.Recordings[0].Path, "--json").Output
        )![0]!;
        return scores with { Passes = scores.Passes && answer["label"] is not null };
    }

    private static Measurement Train(string work, string folder, params string[] arguments)
    {
        Bench.Ran run = Training.Run(["train", .. arguments, "--threads", "1", "--out", folder]);
        JsonNode metrics = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "metrics.json")))!;
        return new Measurement(
            work,
            run.Seconds,
            run.PeakMb < 4000,
            $"{Spell(metrics)}, {run.PeakMb:0} MB"
                + string.Concat(metrics["variants"]!.AsObject().Select(own => $"; {own.Key} {Spell(own.Value!)}"))
        );

        static string Spell(JsonNode scores) =>
            string.Join(
                " / ",
                ((string[])["balanced_accuracy", "auc"]).Select(key =>
                    $"{(double?)scores[key]!["value"]:0.00} ({(double?)scores[key]!["low"]:0.00} to {(double?)scores[key]!["high"]:0.00})"
                )
            );
    }

    private static string Sides(string folder)
    {
        MLContext ml = new();
        ml.ConfigureEeg(new() { Threads = 1 });
        EegModel model = EegModel.Load(ml, Path.Combine(folder, "model.zip"));
        string path = Path.Combine(folder, "new.edf");
        (string Kind, bool IsRight)[] found =
        [
            .. Enumerable
                .Range(0, 12)
                .Select(i => StrokeSimulator.Simulate(301 + (3 * i), new() { Seconds = 30, Effect = 2 }))
                .SelectMany(person =>
                {
                    StrokeSimulator.Write(path, person);
                    RecordingExplanation why = ml.ExplainEeg(model, Cohort.OfFiles([path]));
                    IReadOnlyDictionary<string, double> stroke = why.ForClass["healthy"]
                        .ByChannel.ToDictionary(own => own.Key, own => -own.Value);
                    return why
                        .Focus.Where(focus => focus.ByChannel.Count > 0 && why.Class != "healthy")
                        .Select(focus => (focus.Kind, focus.ByChannel))
                        .Prepend((why.Method, stroke))
                        .Select(map =>
                            (
                                map.Item1,
                                map.Item2.Sum(own => char.IsDigit(own.Key[^1]) ? (own.Key[^1] % 2 == 1 ? own.Value : -own.Value) : 0) > 0
                                    == (person.Side == "left")
                            )
                        );
                }),
        ];
        return string.Join(
            ", ",
            found
                .GroupBy(map => map.Kind)
                .Select(same => $"{same.Key} on the stroke's side in {same.Count(map => map.IsRight)} of {same.Count()}")
        );
    }
}
