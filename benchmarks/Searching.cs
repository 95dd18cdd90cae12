using System.Globalization;
using System.Text.Json.Nodes;

namespace NeuroML.Benchmarks;

/// <summary><c>neuroml auto</c> against the Python baseline's methods, and its tuners against each other.</summary>
internal static class Searching
{
    /// <summary>Five minutes on each cohort, and the baseline on the same folds.</summary>
    public static IEnumerable<Comparison> Auto() =>
        Training.Cohorts.Select(cohort =>
            Bench.InScratch(folder =>
            {
                string path = Bench.Data($"cohorts/{cohort.Name}");
                double own = Training.Run("auto", path, "--label", cohort.Label, "--time", "5m", "--out", folder).Seconds;
                (double peer, string printed, _) = Bench.Run(
                    Bench.Python,
                    Bench.Data("peers/baseline.py"),
                    path,
                    "--label",
                    cohort.Label,
                    "--folds",
                    Path.Combine(folder, "predictions.csv")
                );
                JsonNode[] theirs = [.. printed.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!)];
                (double accuracy, double auc, double _, int trials, int repeats) = Read(folder);
                return new Comparison(
                    $"`auto --time 5m`, {cohort.Name}",
                    "baseline.py, all methods",
                    peer,
                    own,
                    accuracy >= theirs.Max(method => (double)method["balanced_accuracy"]!) - 0.03 && own is >= 270 and <= 330,
                    $"{accuracy:0.000} / {auc:0.000} after {trials} trials and {repeats} repeats, against "
                        + string.Join(
                            ", ",
                            theirs.Select(method =>
                                $"{method["method"]} {(double)method["balanced_accuracy"]!:0.000} / {(double)method["auc"]!:0.000}"
                            )
                        )
                );
            })
        );

    /// <summary>Each gets the same time and folds on the stress cohort, with one repeat, so that most of it goes to tuning.</summary>
    public static IEnumerable<Comparison> Tuners()
    {
        foreach (int seed in (int[])[1, 2, 3, 4])
        {
            var results = Array.ConvertAll(["random", "cost-frugal"], tuner =>
                Bench.InScratch(folder =>
                    (
                        Seconds: Training
                            .Run(
                                "auto",
                                Bench.Data("cohorts/stress"),
                                "--time",
                                "60s",
                                "--repeats",
                                "1",
                                "--no-explain",
                                "--tuner",
                                tuner,
                                "--seed",
                                $"{seed}",
                                "--out",
                                folder
                            )
                            .Seconds,
                        Found: Read(folder)
                    )
                )
            );
            var (random, frugal) = (results[0].Found, results[1].Found);
            yield return new Comparison(
                $"The cost-frugal tuner, seed {seed}",
                "random search",
                results[0].Seconds,
                results[1].Seconds,
                true,
                $"{frugal.Trials} trials against {random.Trials}, best inner loss {frugal.Loss:0.000} against {random.Loss:0.000}, "
                    + $"nested {frugal.Accuracy:0.000} / {frugal.Auc:0.000} against {random.Accuracy:0.000} / {random.Auc:0.000}"
            );
        }
    }

    private static (double Accuracy, double Auc, double Loss, int Trials, int Repeats) Read(string folder)
    {
        JsonNode metrics = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "metrics.json")))!;
        string[] board = File.ReadAllLines(Path.Combine(folder, "leaderboard.csv"));
        return (
            (double)metrics["balanced_accuracy"]!["value"]!,
            (double)metrics["auc"]!["value"]!,
            double.Parse(board[1].Split(',')[2], CultureInfo.InvariantCulture),
            board.Length - 1,
            (int)metrics["repeats"]!
        );
    }
}
