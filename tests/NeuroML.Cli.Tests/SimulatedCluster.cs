using System.Globalization;
using NeuroML.Cluster;

namespace NeuroML.Cli.Tests;

/// <summary>Stands in for Slurm's commands and the clock, with the states and messages of Slurm's manual. A task takes one wait.</summary>
internal sealed class SimulatedCluster(JobFolder folder, int tasksOfStep) : SlurmHost
{
    public const string Away = "slurm_load_jobs error: Unable to contact slurm controller (connect failure)";

    private static readonly string[] Ended = ["COMPLETED", "CANCELLED", "FAILED", "TIMEOUT", "OUT_OF_MEMORY", "PREEMPTED", "NODE_FAIL"];

    private readonly List<(TimeSpan At, Action Write)> _writes = [];
    private TimeSpan _now;

    public override TimeSpan Elapsed => _now;

    /// <summary>Every task that was ever accepted.</summary>
    public List<QueuedTask> Tasks { get; } = [];

    /// <summary>The state that a task takes next, once it may run.</summary>
    public Func<QueuedTask, (string State, string Reason)> Fate { get; init; } = _ => ("COMPLETED", "None");

    /// <summary>What a command fails with before it has any effect, or null.</summary>
    public Func<string, TimeSpan, string?> Failure { get; init; } = (_, _) => null;

    /// <summary>How many accepted submissions go unanswered.</summary>
    public int LostReplies { get; set; }

    public int MostQueued { get; init; } = int.MaxValue;

    /// <summary>How long a task's result takes to show.</summary>
    public TimeSpan FileDelay { get; init; }

    public IEnumerable<QueuedTask> Alive => Tasks.Where(task => !Ended.Contains(task.State));

    public override void Wait(TimeSpan time, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        _now += time;
        Assert.True(_now < TimeSpan.FromDays(1), "It would wait for ever.");
        foreach (QueuedTask task in Alive.Where(task => Tasks.All(other => other.Id != task.After || other.State == "COMPLETED")).ToArray())
        {
            task.Turns++;
            (task.State, task.Reason) = Fate(task);
            if (task.State == "COMPLETED" && task.Step != "other")
            {
                _writes.Add((_now + FileDelay, () => folder.Write(task.Step, task.Index, task.Step == "gather" ? 1 : tasksOfStep, [])));
            }
        }

        _writes.Where(write => write.At <= _now).ToList().ForEach(write => write.Write());
        _writes.RemoveAll(write => write.At <= _now);
    }

    public override string Run(string program, string[] arguments)
    {
        if (Failure(program, _now) is { } said)
        {
            throw new SlurmException(program, said);
        }

        switch (program)
        {
            case "sbatch":
                return Submit(arguments);
            case "squeue":
                IEnumerable<QueuedTask> listed = Tasks.Where(task =>
                    arguments.Contains("--states=all") || task.State is "PENDING" or "RUNNING" or "COMPLETING"
                );
                return string.Concat(listed.Select(task => $"{task.Id}|{task.State}|{task.Reason}|{task.Name}\n"));
            case "scancel":
                Alive.Where(task => arguments.Contains(task.Id)).ToList().ForEach(task => task.State = "CANCELLED");
                return "";
            default:
                return "MaxArraySize            = 1001\n";
        }
    }

    private string Submit(string[] arguments)
    {
        string? Option(string start) => arguments.FirstOrDefault(word => word.StartsWith(start, StringComparison.Ordinal))?[start.Length..];
        int[] indices =
        [
            .. (Option("--array=") ?? "0")
                .Split(',')
                .Select(range => Array.ConvertAll(range.Split('-'), end => int.Parse(end, CultureInfo.InvariantCulture)))
                .SelectMany(ends => Enumerable.Range(ends[0], ends[^1] - ends[0] + 1)),
        ];
        if (Alive.Count() + indices.Length > MostQueued)
        {
            throw new SlurmException(
                "sbatch",
                "sbatch: error: QOSMaxSubmitJobPerUserLimit\nsbatch: error: Batch job submission failed: "
                    + "Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)"
            );
        }

        string id = $"{1000 + Tasks.Count}";
        Tasks.AddRange(indices.Select(index => new QueuedTask(id, Option("--job-name=")!, index, Option("--dependency=afterok:"))));
        if (LostReplies-- > 0)
        {
            throw new SlurmException("sbatch", "sbatch: error: Batch job submission failed: Socket timed out on send/recv operation");
        }

        return $"Welcome to the cluster\n{id};site\nYou have used 12 hours\n";
    }

    public sealed record QueuedTask(string Id, string Name, int Index, string? After)
    {
        public string Step => Name.Split('-')[^1];

        public string State { get; set; } = "PENDING";

        public string Reason { get; set; } = "None";

        public int Turns { get; set; }
    }
}
