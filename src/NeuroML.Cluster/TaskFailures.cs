namespace NeuroML.Cluster;

/// <summary>Counts how often each task has ended without a result, and gives up on one that keeps failing.</summary>
internal sealed class TaskFailures(JobFolder folder)
{
    private const int MaxTries = 3;

    // Preemption and a lost node say nothing about the task itself.
    private const int MaxTriesLostToCluster = 10;
    private const int MaxNamedItems = 4;

    private readonly Dictionary<(string Step, int Task), int> _failures = [];

    /// <summary>Counts one more failure for some tasks of a step.</summary>
    /// <param name="step">The step's name.</param>
    /// <param name="tasks">The tasks that have left no result.</param>
    /// <param name="failed">The lines of the queue that show how they ended, as far as Slurm still knows.</param>
    /// <exception cref="InvalidInputException">One of the tasks has failed too often.</exception>
    public void Count(string step, int[] tasks, SlurmJob[] failed)
    {
        foreach (int task in tasks)
        {
            _failures[(step, task)] = _failures.GetValueOrDefault((step, task)) + 1;
        }

        int maxTries = failed.Length > 0 && failed.All(job => job.IsLostToCluster) ? MaxTriesLostToCluster : MaxTries;
        int[] exhausted = Array.FindAll(tasks, task => _failures[(step, task)] >= maxTries);
        if (exhausted.Length > 0)
        {
            throw new InvalidInputException(Describe(step, exhausted, failed));
        }
    }

    private string Describe(string step, int[] exhausted, SlurmJob[] failed)
    {
        int task = exhausted[0];
        TaskLog log = new(folder, step, task);
        string message = Say($"Task {task} of the {step} failed {_failures[(step, task)]} times");
        message += log.Unfinished.Length > 0 ? $", at {Listed(log.Unfinished, MaxNamedItems)}" : "";
        message += exhausted.Length > 1 ? $", as did {Counted(exhausted.Length - 1, "other")}. " : ". ";
        foreach (SlurmJob job in failed.Where(job => job.State != "FAILED").DistinctBy(job => job.State))
        {
            message += job.Cure is null ? $"Slurm reports {job.State}. " : $"Slurm reports {job.State}, so {job.Cure}. ";
        }

        string content = log.Cause is null ? "is not there, so the nodes may not share that folder" : $"says: {log.Cause.TrimEnd('.')}";
        return message + $"Its log is {log.Path}, which {content}. Once that is cured, the same command goes on from here.";
    }
}
