using System.Text.Json.Nodes;

namespace NeuroML.Benchmarks;

/// <summary>The whole <c>neuroml train</c> process against the Python baseline's, on the same folds and all cores.</summary>
internal static class Training
{
    private const double MostAucBehind = 0.03;

    public static IEnumerable<Comparison> Voting() => new[] { ("stress", "label"), ("dementia", "Group"), ("adhd", "label") }.Select(cohort => Bench.InScratch(folder =>
    {
        (string path, string label) = (Bench.Data($"cohorts/{cohort.Item1}"), cohort.Item2);
        double own = Bench.Run("dotnet", Path.Combine(AppContext.BaseDirectory, "NeuroML.Cli.dll"), "train", path, "--label", label, "--no-cache", "--out", folder).Seconds;
        (double peer, string printed) = Bench.Run(
            Bench.Python, Bench.Data("peers/baseline.py"), path, "--label", label, "--methods", "vote", "--folds", Path.Combine(folder, "predictions.csv"));
        (JsonNode ours, JsonNode theirs) = (JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "metrics.json")))!, JsonNode.Parse(printed)!);
        double auc = (double)ours["auc"]!["value"]!;
        return new Comparison(
            $"Train `voting`, {cohort.Item1}", "MNE, scikit-learn, XGBoost", peer, own, auc >= (double)theirs["auc"]! - MostAucBehind, $"AUC {auc:0.000} against {(double)theirs["auc"]!:0.000}");
    }));
}
