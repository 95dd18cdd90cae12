using System.Text.Json.Nodes;
using NeuroML.Evaluation;

namespace NeuroML.Benchmarks;

/// <summary>How one method did on one cohort.</summary>
/// <param name="Seconds">The time of its whole process.</param>
/// <param name="Auc">The macro AUC over recordings.</param>
/// <param name="Recordings">Each recording's subject and class, with the share of the repeats in which it was answered rightly.</param>
internal sealed record CohortScore(double Seconds, double Auc, CohortScore.Answered[] Recordings)
{
    public string[] Subjects { get; } = [.. Recordings.Select(row => row.Subject).Distinct().Order(StringComparer.Ordinal)];

    /// <summary>Reads the results that <c>train</c> or <c>auto</c> wrote.</summary>
    public static CohortScore OfFolder(string folder, double seconds)
    {
        JsonNode metrics = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "metrics.json")))!;
        IEnumerable<Answered> recordings = StoredPredictions
            .Read(folder)
            .Rows.Values.Select(rows => new Answered(
                rows[0].Subject,
                rows[0].Label,
                rows.Average(row => row.Predicted == row.Label ? 1 : 0)
            ));
        return new CohortScore(seconds, (double)metrics["auc"]!["value"]!, [.. recordings]);
    }

    /// <summary>Runs fusion.py, or a method of baseline.py, on the folds of a predictions.csv.</summary>
    public static CohortScore OfPeer(string method, PublicCohort cohort, string predictions)
    {
        Bench.Ran run = Bench.Run(
            Bench.Python,
            [
                Path.Combine(AppContext.BaseDirectory, "held_out.py"),
                Bench.Data("peers"),
                method == "fusion" ? "fusion" : "baseline",
                cohort.Folder,
                cohort.Label,
                "--folds",
                predictions,
                .. method == "fusion" ? Array.Empty<string>() : ["--methods", method],
            ]
        );
        JsonNode[] lines = [.. run.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!)];
        return new CohortScore(
            run.Seconds,
            (double)lines[0]["auc"]!,
            [.. lines[1].AsArray().Select(row => new Answered((string)row![0]!, (string)row[1]!, (double)row[2]!))]
        );
    }

    /// <param name="counts">How often each subject counts; null for once.</param>
    public double BalancedAccuracy(IReadOnlyDictionary<string, int>? counts = null) =>
        Recordings
            .Select(row => (row.Label, row.ShareRight, Count: counts?.GetValueOrDefault(row.Subject) ?? 1))
            .Where(row => row.Count > 0)
            .GroupBy(row => row.Label)
            .Average(rows => rows.Sum(row => row.Count * row.ShareRight) / rows.Sum(row => row.Count));

    public sealed record Answered(string Subject, string Label, double ShareRight);
}
