using System.Text.Json.Nodes;

namespace NeuroML.Benchmarks;

/// <summary>The whole <c>neuroml train</c> process against the Python baseline's, on the same folds and all cores.</summary>
internal static class Training
{
    public static readonly (string Name, string Label)[] Cohorts = [("stress", "label"), ("dementia", "Group"), ("adhd", "label")];

    public static IEnumerable<Comparison> Compare(string preset, string method, double mostAucBehind) => Cohorts.Select(cohort => Bench.InScratch(folder =>
    {
        (string path, string label) = (Bench.Data($"cohorts/{cohort.Name}"), cohort.Label);

        // The baseline has no notch, and in the adhd cohort mains noise gives the label away. There both run without one.
        string pipeline = Path.Combine(folder, "like-for-like.yaml");
        File.WriteAllLines(pipeline, Pipeline.Load(preset).ToYaml().Split('\n').Where(line => cohort.Name != "adhd" || !line.Contains("notch", StringComparison.Ordinal)));
        double own = Run("train", path, "--label", label, "--pipeline", pipeline, "--out", folder).Seconds;
        (double peer, string printed, _) = Bench.Run(
            Bench.Python, Bench.Data("peers/baseline.py"), path, "--label", label, "--methods", method, "--folds", Path.Combine(folder, "predictions.csv"));
        (JsonNode ours, JsonNode theirs) = (JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "metrics.json")))!, JsonNode.Parse(printed)!);
        double auc = (double)ours["auc"]!["value"]!;
        return new Comparison(
            $"Train `{preset}`, {cohort.Name}", $"baseline.py `{method}`", peer, own, auc >= (double)theirs["auc"]! - mostAucBehind,
            $"AUC {auc:0.000} against {(double)theirs["auc"]!:0.000}, balanced accuracy {(double)ours["balanced_accuracy"]!["value"]!:0.000} against {(double)theirs["balanced_accuracy"]!:0.000}");
    }));

    /// <summary>What the audit, the baselines and the explanations add to a run.</summary>
    public static IEnumerable<Comparison> Overhead() => [Bench.InScratch(folder =>
    {
        string[] train = ["train", Bench.Data("cohorts/dementia"), "--label", "Group", "--out", folder];
        (double bare, double whole) = (Run([.. train, "--no-audit", "--no-explain"]).Seconds, Run(train).Seconds);
        return new Comparison("Train `voting`, dementia", "`--no-audit --no-explain`", bare, whole, whole <= 1.25 * bare, $"adds {(whole / bare) - 1:0%}");
    })];

    public static Bench.Ran Run(params string[] arguments) => Bench.Run("dotnet", [Path.Combine(AppContext.BaseDirectory, "NeuroML.Cli.dll"), .. arguments, "--no-cache"]);
}
