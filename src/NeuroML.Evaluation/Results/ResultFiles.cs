using System.Text;

namespace NeuroML.Evaluation;

/// <summary>The files of a result's folder.</summary>
internal static class ResultFiles
{
    public const string Model = "model.zip";
    public const string Pipeline = "pipeline.yaml";
    public const string Predictions = "predictions.csv";
    public const string Recordings = "recordings.csv";
    public const string Metrics = "metrics.json";
    public const string Report = "report.html";
    public const string Leaderboard = "leaderboard.csv";

    public static void Write(Stream stream, string text) => stream.Write(Encoding.UTF8.GetBytes(text));

    /// <summary>Fails now, rather than after the work, if these could not be saved there, or would overwrite an input.</summary>
    public static void Check(string folder, Cohort cohort, params IEnumerable<string> further)
    {
        foreach (string path in further.Concat([Predictions, Recordings, Metrics, Report]).Select(name => Path.Combine(folder, name)))
        {
            cohort.RequireNotInput(path);
            StagedFiles.CheckWritable(path);
        }
    }

    public static void Save(
        IReadOnlyList<(string Folder, IEnumerable<(string Name, Action<Stream> Write)> Files)> results,
        CancellationToken cancellation
    )
    {
        using StagedFiles staged = new();
        List<string> outdated = [];
        foreach ((string folder, IEnumerable<(string Name, Action<Stream> Write)> files) in results)
        {
            files.ToList().ForEach(file => staged.Add(Path.Combine(folder, file.Name), file.Write));

            // An earlier report or leaderboard would be taken for this result's.
            outdated.AddRange(
                new[] { Report, Leaderboard }
                    .Except(files.Select(file => file.Name))
                    .Select(name => Path.Combine(folder, name))
                    .Where(IsOurs)
            );
        }

        cancellation.ThrowIfCancellationRequested();
        staged.Commit();
        outdated.ForEach(File.Delete);
    }

    private static bool IsOurs(string path) =>
        File.Exists(path)
        && File.ReadLines(path)
            .Take(100)
            .Any(line =>
                line.Contains(Product.Disclaimer, StringComparison.Ordinal)
                || line.Contains("trial,family,optimistic_loss", StringComparison.Ordinal)
            );
}
