using MathNet.Numerics.Statistics;
using NeuroML.Evaluation;

namespace NeuroML.Benchmarks;

/// <summary>Runs any methods on all the public cohorts and the same folds, and pairs each with the first.</summary>
/// <remarks>
/// A method is a preset, a pipeline file, <c>auto</c>, <c>auto:5m</c> with any time, <c>py:fusion</c> for fusion.py, or <c>py:linear</c>,
/// <c>py:riemann</c> or <c>py:vote</c> for baseline.py.
/// </remarks>
internal static class Accuracy
{
    private const string PeerPrefix = "py:";
    private const int Resamples = 2000;

    public static IReadOnlyList<string> UsualMethods { get; } = ["auto", "fusion", "py:fusion", "py:linear", "py:riemann"];

    public static IEnumerable<Measurement> Compare(IReadOnlyList<string> methods)
    {
        // The peers take their folds from NeuroML's results, so NeuroML's methods run first.
        string[] ours = [.. methods.Where(method => !IsPeer(method)).DefaultIfEmpty("fusion")];
        Dictionary<string, CohortScore[]> scores = [];
        foreach (string method in ours.Union(methods))
        {
            scores[method] = [.. PublicCohort.All.Select(cohort => Score(method, cohort, foldsOf: ours[0]))];
            yield return Summarise(method, scores[method]);
        }

        foreach (string method in methods.Skip(1))
        {
            yield return Pair(methods[0], scores[methods[0]], method, scores[method]);
        }
    }

    private static bool IsPeer(string method) => method.StartsWith(PeerPrefix, StringComparison.Ordinal);

    private static string FolderOf(string method, PublicCohort cohort) =>
        Bench.Kept($"accuracy/{string.Concat(method.Select(letter => char.IsLetterOrDigit(letter) ? letter : '-'))}-{cohort.Name}");

    private static CohortScore Score(string method, PublicCohort cohort, string foldsOf)
    {
        if (IsPeer(method))
        {
            return CohortScore.OfPeer(method[PeerPrefix.Length..], cohort, Path.Combine(FolderOf(foldsOf, cohort), "predictions.csv"));
        }

        // A journal from an earlier run would let a search skip its work.
        string folder = FolderOf(method, cohort);
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }

        string[] command = method.Split(':', 2) switch
        {
            ["auto"] => ["auto"],
            ["auto", var time] => ["auto", "--time", time],
            _ => ["train", "--pipeline", method],
        };
        Bench.Ran run = Training.Run([.. command, cohort.Folder, "--label", cohort.Label, "--repeats", "3", "--out", folder]);
        if (!FoldsIn(folder).SetEquals(FoldsIn(FolderOf(foldsOf, cohort))))
        {
            throw new InvalidOperationException($"{method} has other folds than {foldsOf}. Leave the seed out of its pipeline file.");
        }

        return CohortScore.OfFolder(folder, run.Seconds);
    }

    private static HashSet<(int Repeat, int Fold, string Subject)> FoldsIn(string folder) =>
        [.. StoredPredictions.Read(folder).Rows.Values.SelectMany(rows => rows).Select(row => (row.Repeat, row.Fold, row.Subject))];

    private static double MeanBySubjects(CohortScore[] cohorts, Func<int, double> value) =>
        cohorts.Select((cohort, index) => cohort.Subjects.Length * value(index)).Sum() / cohorts.Sum(cohort => cohort.Subjects.Length);

    private static Measurement Summarise(string method, CohortScore[] cohorts)
    {
        IEnumerable<string> each = PublicCohort.All.Zip(cohorts, (cohort, score) =>
            $"{cohort.Name} {score.BalancedAccuracy():0.000} / {score.Auc:0.000} in {score.Seconds:0} s"
        );
        double accuracy = MeanBySubjects(cohorts, index => cohorts[index].BalancedAccuracy());
        double auc = MeanBySubjects(cohorts, index => cohorts[index].Auc);
        return new Measurement(
            $"`{method}`",
            cohorts.Sum(cohort => cohort.Seconds),
            true,
            $"balanced accuracy / AUC {accuracy:0.000} / {auc:0.000}: {string.Join(", ", each)}"
        );
    }

    // Each resample draws every cohort's subjects anew, and scores both methods on the same draw.
    private static Comparison Pair(string method, CohortScore[] first, string rival, CohortScore[] second)
    {
        Random random = new(0);
        double[] resampled = new double[Resamples];
        for (int resample = 0; resample < Resamples; resample++)
        {
            resampled[resample] = MeanBySubjects(first, index =>
            {
                string[] subjects = first[index].Subjects;
                Dictionary<string, int> counts = random.GetItems(subjects, subjects.Length).CountBy(subject => subject).ToDictionary();
                return first[index].BalancedAccuracy(counts) - second[index].BalancedAccuracy(counts);
            });
        }

        double difference = MeanBySubjects(first, index => first[index].BalancedAccuracy() - second[index].BalancedAccuracy());
        return new Comparison(
            $"`{method}`",
            $"`{rival}`",
            second.Sum(cohort => cohort.Seconds),
            first.Sum(cohort => cohort.Seconds),
            true,
            $"balanced accuracy {difference:+0.000;-0.000}, with a 95% interval of "
                + $"{resampled.Quantile(0.025):+0.000;-0.000} to {resampled.Quantile(0.975):+0.000;-0.000}; "
                + $"AUC {MeanBySubjects(first, index => first[index].Auc - second[index].Auc):+0.000;-0.000}"
        );
    }
}
