using System.Globalization;

namespace NeuroML.Cli;

/// <summary>
/// One command's work on a cluster: its recordings, then its folds or searches, and then the gathering. Every process of it takes this
/// path.
/// </summary>
/// <param name="terminal">For progress and results.</param>
/// <param name="folder">Shared by all of them.</param>
/// <param name="cohorts">The same recordings, under each label.</param>
/// <param name="task">For a worker: its step, its number, and how many share the step. Null for the process that submits them.</param>
internal sealed class SlurmRun(Terminal terminal, JobFolder folder, Cohort[] cohorts, string[]? task)
{
    public const string Begun = "begun";
    public const string Ended = "ended";

    public JobFolder Folder => folder;

    public bool IsWorker => task is not null;

    public required JobScripts Scripts { get; init; }

    public required int MostTasks { get; init; }

    public required bool IsDry { get; init; }

    /// <summary>Does this process's part. Without a cluster, that is the finishing alone.</summary>
    /// <param name="cluster">Null for none.</param>
    /// <param name="prepare">Puts one row's results in the cache.</param>
    /// <param name="later">The step that follows, if there is one.</param>
    /// <param name="finish">The ordinary command. It gets that step's results, if a cluster has made them.</param>
    public static void Share(SlurmRun? cluster, Action<int> prepare, ClusterStep? later, Action<Func<int, string>?> finish)
    {
        if (cluster is null)
        {
            finish(null);
        }
        else
        {
            cluster.Share(prepare, later, finish);
        }
    }

    private void Share(Action<int> prepare, ClusterStep? later, Action<Func<int, string>?> finish)
    {
        IReadOnlyList<CohortEntry> rows = cohorts.MaxBy(cohort => cohort.Entries.Count)!.Entries;
        ClusterStep recordings = new(
            "recordings",
            cohorts[0].FeatureNames.Count > 0 ? 0 : rows.Count,
            row => rows[row].File,
            row =>
            {
                prepare(row);
                return rows[row].Source!.Fingerprint;
            }
        );
        ClusterStep[] steps = [.. new[] { recordings, later }.OfType<ClusterStep>().Where(step => step.Count > 0)];
        if (task is not [var name, var number, var count])
        {
            new Submission(terminal, new SlurmHost(), folder, Scripts, steps, MostTasks).Run(IsDry);
            return;
        }

        // Hashing a file means reading all of it, which only the first step should have to do.
        foreach ((int row, string fingerprint) in name == recordings.Name ? [] : folder.Read(recordings.Name))
        {
            Array.ForEach(cohorts, cohort => cohort.Entries.ElementAtOrDefault(row)?.Source!.Fingerprint = fingerprint);
        }

        Work(
            Array.Find(steps, step => step.Name == name)
                ?? new(
                    JobFolder.Gather,
                    1,
                    _ => "the gathering",
                    _ =>
                    {
                        Dictionary<int, string> results = later is null ? [] : folder.Read(later.Name);
                        finish(item => results.GetValueOrDefault(item) ?? later!.Run(item));
                        return "";
                    }
                ),
            int.Parse(number, CultureInfo.InvariantCulture),
            int.Parse(count, CultureInfo.InvariantCulture)
        );
    }

    private void Work(ClusterStep step, int number, int tasks)
    {
        int first = (int)((long)number * step.Count / tasks);
        int end = (int)((number + 1L) * step.Count / tasks);
        terminal.Remark(
            "task",
            [Say($"{step.Name} {number} of {tasks}, on {Environment.MachineName} with {Counted(Compute.Current.ThreadCount, "thread")}")]
        );
        folder.Write(
            step.Name,
            number,
            tasks,
            Compute
                .Current.Map(end - first, i =>
                {
                    terminal.Remark(Begun, [step.Describe(first + i)]);
                    string result = step.Run(first + i);
                    terminal.Remark(Ended, [step.Describe(first + i)]);
                    return (first + i, result);
                })
                .ToDictionary()
        );
    }
}
