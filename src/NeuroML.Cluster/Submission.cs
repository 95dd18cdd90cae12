using System.Text;

namespace NeuroML.Cluster;

/// <summary>
/// Submits a run's steps as a chain of jobs, and watches them. It stores no state: the queue and the result files say what is left to do.
/// </summary>
internal sealed class Submission(
    JobMonitor monitor,
    SlurmHost host,
    JobFolder folder,
    SlurmOptions options,
    WorkStep[] steps,
    CancellationToken cancellation
)
{
    // A busy controller should not be asked often, and a long run does not notice a few seconds. So the pause grows with the run.
    private const double PauseShareOfRun = 1.0 / 30;
    private const double MinPauseSeconds = 0.3;
    private const double MaxPauseSeconds = 20;

    // An NFS client may take a minute to show a file that another machine has written.
    private static readonly TimeSpan FileDelay = TimeSpan.FromSeconds(90);

    private readonly Slurm _slurm = new(host, monitor, cancellation);
    private readonly JobScripts _scripts = new(folder, options);
    private readonly TaskFailures _failures = new(folder);
    private readonly Dictionary<string, SentJob> _sent = [];
    private readonly HashSet<string> _warned = [];
    private JobArray[] _chain = [];
    private int _maxAtOnce = int.MaxValue;
    private TimeSpan? _completedAt;

    /// <summary>How the names of this run's jobs begin.</summary>
    private string Prefix => folder.JobName("");

    /// <summary>Submits what is left to do, waits for it, and shows what the last job printed.</summary>
    public void Run()
    {
        try
        {
            int limit = Math.Min(options.MaxTasks, options.IsDryRun ? _slurm.LikelyArrayLimit() : _slurm.ArrayLimit());
            _chain = [.. steps.Select(step => new JobArray(step.Name, Math.Min(limit, step.Count))), new JobArray(JobFolder.Gather, 1)];
            if (options.IsDryRun)
            {
                PrintScripts();
                return;
            }

            Begin();
            monitor.Watch(Watch);
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            // Ctrl+C also ends any of Slurm's commands that is running, which then seems to have failed.
            _slurm.Cancel(Prefix);
            throw new OperationCanceledException(cancellation);
        }
        catch (SlurmException error)
        {
            throw new InvalidInputException(error.Message, error);
        }

        monitor.Print(File.ReadAllText(folder.Output));
        foreach ((string kind, string text) in new TaskLog(folder, JobFolder.Gather, 0).Remarks)
        {
            if (kind is "note" or "warning")
            {
                monitor.Log(kind, text);
            }
        }

        Directory.Delete(folder.Work, recursive: true);
    }

    private void PrintScripts()
    {
        string? after = null;
        foreach ((string step, int tasks) in _chain.Where(step => folder.Missing(step.Name, step.Tasks).Length > 0))
        {
            string arguments = JobScripts.Quote(_scripts.SbatchArguments(step, folder.Missing(step, tasks), after));
            monitor.Print($"sbatch {arguments}\n{_scripts.Script(step, tasks)}\n");
            after = $"{step.ToUpperInvariant()}_JOB";
        }
    }

    private void Begin()
    {
        foreach (JobArray step in _chain)
        {
            _scripts.CheckDestination(step.Name);
        }

        SlurmJob[] alive = [.. JobsNamed(folder.JobPrefix).Where(job => job.IsAlive)];
        if (alive.Any(job => !job.Name.StartsWith(Prefix, StringComparison.Ordinal)))
        {
            throw new InvalidInputException(
                $"{folder.Root}: the jobs of another run write here. "
                    + $"Wait for them, end them with `scancel {string.Join(' ', alive.Select(job => job.Id).Distinct())}`, "
                    + $"or choose another {Parameter("SlurmOptions.Folder")}."
            );
        }

        if (alive.Length > 0)
        {
            monitor.Log("note", "This run's jobs are still in the queue, so it waits for those.");
            foreach ((string step, int tasks) in _chain)
            {
                if (Array.Find(alive, job => job.Name == folder.JobName(step)) is { } job)
                {
                    _sent[step] = new SentJob(job.Id, folder.Missing(step, tasks));
                }
            }

            return;
        }

        folder.Prepare();
        foreach (WorkStep step in steps)
        {
            // Reading deletes damaged results, so that their tasks count as missing.
            folder.Read(step.Name);
        }

        int done = _chain.Sum(step => step.Tasks - folder.Missing(step.Name, step.Tasks).Length);
        if (done > 0)
        {
            monitor.Log("note", $"An earlier run had finished {Counted(done, "task")}.");
        }

        SubmitChain();
    }

    private SlurmJob[] JobsNamed(string prefix) => [.. _slurm.Queue().Where(job => job.Name.StartsWith(prefix, StringComparison.Ordinal))];

    // It submits from the first step that has work left, each after the one before, as far as the queue has room.
    private void SubmitChain()
    {
        _sent.Clear();
        _completedAt = null;
        string? after = null;
        try
        {
            foreach ((string step, int tasks) in _chain)
            {
                int[] missing = folder.Missing(step, tasks);
                if (missing.Length == 0)
                {
                    continue;
                }

                bool isSent = TrySubmit(step, tasks, missing, after);
                if (!isSent || _sent[step].Tasks.Length < missing.Length)
                {
                    return;
                }

                after = _sent[step].Id;
            }
        }
        catch (SlurmException)
        {
            // Half a chain would run for nothing.
            _slurm.Cancel(Prefix);
            throw;
        }
    }

    // Each task counts against a limit on submitted jobs, which cannot be read beforehand. So a refused array is halved until it fits.
    private bool TrySubmit(string step, int tasks, int[] missing, string? after)
    {
        string script = _scripts.Script(step, tasks);
        StagedFiles.WriteOne(_scripts.PathOf(step), stream => stream.Write(Encoding.UTF8.GetBytes(script)));
        while (true)
        {
            int[] batch = [.. missing.Take(_maxAtOnce)];
            try
            {
                string id = _slurm.Submit(folder.JobName(step), _scripts.SbatchArguments(step, batch, after));
                _sent[step] = new SentJob(id, batch);
                monitor.Log("submitted", $"{step} as job {id}");
                return true;
            }
            catch (SlurmException error) when (error.IsQueueFull)
            {
                WarnOnce("The cluster limits how many jobs may be in the queue, so they go out in parts. Keep this command running.");
                if (after is not null)
                {
                    return false;
                }

                if (batch.Length > 1)
                {
                    _maxAtOnce = batch.Length / 2;
                    continue;
                }

                // Only the user's other jobs can be waited for. Without any, the limit allows nothing.
                if (!_slurm.Queue().Any(job => job.IsAlive))
                {
                    throw;
                }

                host.Wait(TimeSpan.FromMinutes(1), cancellation);
                _maxAtOnce = int.MaxValue;
            }
        }
    }

    private void Watch(IProgress<(string Step, double Done)>? progress)
    {
        Dictionary<string, int> shown = [];
        while (true)
        {
            double pauseSeconds = Math.Clamp(PauseShareOfRun * host.Elapsed.TotalSeconds, MinPauseSeconds, MaxPauseSeconds);
            host.Wait(TimeSpan.FromSeconds(pauseSeconds), cancellation);
            SlurmJob[] jobs = JobsNamed(Prefix);
            Dictionary<string, int[]> missing = _chain.ToDictionary(step => step.Name, step => folder.Missing(step.Name, step.Tasks));
            foreach ((string name, int tasks) in _chain.Where(step => shown.GetValueOrDefault(step.Name, -1) != missing[step.Name].Length))
            {
                shown[name] = missing[name].Length;
                progress?.Report((name, 1 - ((double)missing[name].Length / tasks)));
            }

            CheckWaiting(jobs);
            string step = _chain.Select(step => step.Name).FirstOrDefault(name => missing[name].Length > 0, JobFolder.Gather);
            if (jobs.Any(job => job.IsAlive && job.Name == folder.JobName(step)))
            {
                continue;
            }

            if (missing[JobFolder.Gather].Length == 0 && !jobs.Any(job => job.IsAlive))
            {
                return;
            }

            Recover(step, missing[step], jobs);
        }
    }

    private void CheckWaiting(SlurmJob[] jobs)
    {
        if (Array.Find(jobs, job => job.CanNeverStart) is { } excessive)
        {
            _slurm.Cancel(Prefix);
            throw new InvalidInputException(
                $"Job {excessive.Id} asks for more than the cluster gives one job ({excessive.Reason}), and would never start. "
                    + $"Lower {Parameter("SlurmOptions.TimeLimit")}, {Parameter("SlurmOptions.Memory")} "
                    + $"or {Parameter("SlurmOptions.CpusPerTask")}, or choose another {Parameter("SlurmOptions.Partition")}."
            );
        }

        foreach (SlurmJob job in jobs.Where(job => job.IsStuck))
        {
            WarnOnce(
                $"Job {job.Id} will not go on by itself ({job.State}, {job.Reason}). "
                    + $"If it is held, `scontrol release {job.Id}` frees it. Ctrl+C cancels the run."
            );
        }
    }

    // The step has work left and no job to do it.
    private void Recover(string step, int[] missing, SlurmJob[] jobs)
    {
        SentJob? sent = _sent.GetValueOrDefault(step);
        int[] lost = [.. missing.Intersect(sent?.Tasks ?? [])];
        SlurmJob[] ended = [.. jobs.Where(job => job.Id == sent?.Id)];
        if (lost.Length > 0 && ended.Length > 0 && ended.All(job => job.IsCompleted))
        {
            _completedAt ??= host.Elapsed;
            if (host.Elapsed - _completedAt < FileDelay)
            {
                return;
            }
        }

        // Slurm is slow to end the jobs that depend on a failed one.
        if (jobs.Any(job => job.IsAlive))
        {
            _slurm.Cancel(Prefix);
            return;
        }

        if (lost.Length > 0)
        {
            _failures.Count(step, lost, [.. ended.Where(job => !job.IsCompleted)]);
            monitor.Log("warning", $"{Counted(lost.Length, "task")} of the {step} ended without a result, and will run again.");
        }

        SubmitChain();
    }

    private void WarnOnce(string message)
    {
        if (_warned.Add(message))
        {
            monitor.Log("warning", message);
        }
    }

    /// <summary>One link of the chain: a step, and the number of tasks that share it.</summary>
    private sealed record JobArray(string Name, int Tasks);

    /// <summary>The job that was last submitted for a step, and the tasks that it covers.</summary>
    private sealed record SentJob(string Id, int[] Tasks);
}
