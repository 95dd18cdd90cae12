using System.Text;

namespace NeuroML.Cli;

/// <summary>
/// Submits a run's steps as a chain of jobs, and watches them. It stores no state: the queue and the result files say what is left to do.
/// </summary>
internal sealed class Submission(
    Terminal terminal,
    SlurmHost host,
    JobFolder folder,
    JobScripts scripts,
    ClusterStep[] steps,
    int mostTasks
)
{
    private const int MostTries = 3;
    private const int MostTriesLostToCluster = 10;

    // An NFS client may take a minute to show a file that another machine has written.
    private static readonly TimeSpan FileDelay = TimeSpan.FromSeconds(90);

    private readonly Slurm _slurm = new(host, terminal);
    private readonly Dictionary<string, (string Id, int[] Tasks)> _sent = [];
    private readonly Dictionary<(string Step, int Task), int> _failures = [];
    private readonly HashSet<string> _warned = [];
    private (string Name, int Tasks)[] _chain = [];
    private int _mostAtOnce = int.MaxValue;
    private TimeSpan? _completedAt;

    /// <summary>How the names of this run's jobs begin.</summary>
    private string Prefix => folder.JobName("");

    public void Run(bool isDry)
    {
        try
        {
            int limit = Math.Min(mostTasks, isDry ? _slurm.LikelyArrayLimit() : _slurm.ArrayLimit());
            _chain = [.. steps.Select(step => (step.Name, Math.Min(limit, step.Count))), (JobFolder.Gather, 1)];
            if (isDry)
            {
                PrintScripts();
                return;
            }

            Begin();
            terminal.Track(Watch);
        }
        catch (Exception) when (terminal.Cancellation.IsCancellationRequested)
        {
            // Ctrl+C also ends any of Slurm's commands that is running, which then seems to have failed.
            _slurm.Cancel(Prefix);
            throw new OperationCanceledException(terminal.Cancellation);
        }
        catch (SlurmException error)
        {
            throw new InvalidInputException(error.Message, error);
        }

        terminal.Output.Write(File.ReadAllText(folder.Output));
        foreach ((string kind, string text) in new TaskLog(folder, JobFolder.Gather, 0).Remarks)
        {
            terminal.Remark(kind, kind is "note" or "warning" ? [text] : []);
        }

        Directory.Delete(folder.Work, recursive: true);
    }

    private void PrintScripts()
    {
        string? after = null;
        foreach ((string step, int tasks) in _chain.Where(step => folder.Missing(step.Name, step.Tasks).Length > 0))
        {
            IEnumerable<string> words = scripts.Submission(folder, step, folder.Missing(step, tasks), after).Select(JobScripts.Quote);
            terminal.Output.Write($"sbatch {string.Join(' ', words)}\n{scripts.Script(folder, step, tasks)}\n");
            after = $"{step.ToUpperInvariant()}_JOB";
        }
    }

    private void Begin()
    {
        Array.ForEach(_chain, step => OutputFile.Check(JobScripts.PathOf(folder, step.Name), JobScripts.IsScript));
        SlurmJob[] alive = [.. JobsNamed(folder.Place).Where(job => job.IsAlive)];
        if (alive.Any(job => !job.Name.StartsWith(Prefix, StringComparison.Ordinal)))
        {
            throw new InvalidInputException(
                $"{folder.Root}: the jobs of another run write here. "
                    + $"Wait for them, end them with `scancel {string.Join(' ', alive.Select(job => job.Id).Distinct())}`, "
                    + $"or choose another --out."
            );
        }

        if (alive.Length > 0)
        {
            terminal.Note(["This run's jobs are still in the queue, so it waits for those."]);
            foreach ((string step, int tasks) in _chain)
            {
                if (Array.Find(alive, job => job.Name == folder.JobName(step)) is { } job)
                {
                    _sent[step] = (job.Id, folder.Missing(step, tasks));
                }
            }

            return;
        }

        folder.Prepare();
        Array.ForEach(steps, step => folder.Read(step.Name));
        int done = _chain.Sum(step => step.Tasks - folder.Missing(step.Name, step.Tasks).Length);
        terminal.Note(done > 0 ? [$"An earlier run had finished {Counted(done, "task")}."] : []);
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

                if (!TrySubmit(step, tasks, missing, after) || _sent[step].Tasks.Length < missing.Length)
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
        string script = scripts.Script(folder, step, tasks);
        StagedFiles.WriteOne(JobScripts.PathOf(folder, step), stream => stream.Write(Encoding.UTF8.GetBytes(script)));
        while (true)
        {
            int[] batch = [.. missing.Take(_mostAtOnce)];
            try
            {
                string id = _slurm.Submit(folder.JobName(step), scripts.Submission(folder, step, batch, after));
                _sent[step] = (id, batch);
                terminal.Remark("submitted", [$"{step} as job {id}"]);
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
                    _mostAtOnce = batch.Length / 2;
                    continue;
                }

                // Only the user's other jobs can be waited for. Without any, the limit allows nothing.
                if (!_slurm.Queue().Any(job => job.IsAlive))
                {
                    throw;
                }

                host.Wait(TimeSpan.FromMinutes(1), terminal.Cancellation);
                _mostAtOnce = int.MaxValue;
            }
        }
    }

    private bool Watch(IProgress<(string Step, double Done)> progress)
    {
        Dictionary<string, int> shown = [];
        while (true)
        {
            // A busy controller should not be asked often, and a long run does not notice a few seconds.
            host.Wait(TimeSpan.FromSeconds(Math.Clamp(host.Elapsed.TotalSeconds / 30, 0.3, 20)), terminal.Cancellation);
            SlurmJob[] jobs = JobsNamed(Prefix);
            Dictionary<string, int[]> missing = _chain.ToDictionary(step => step.Name, step => folder.Missing(step.Name, step.Tasks));
            foreach ((string name, int tasks) in _chain.Where(step => shown.GetValueOrDefault(step.Name, -1) != missing[step.Name].Length))
            {
                shown[name] = missing[name].Length;
                progress.Report((name, 1 - ((double)missing[name].Length / tasks)));
            }

            CheckWaiting(jobs);
            string step = _chain.Select(step => step.Name).FirstOrDefault(name => missing[name].Length > 0, JobFolder.Gather);
            if (jobs.Any(job => job.IsAlive && job.Name == folder.JobName(step)))
            {
                continue;
            }

            if (missing[JobFolder.Gather].Length == 0 && !jobs.Any(job => job.IsAlive))
            {
                return true;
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
                    + "Lower --time-limit, --mem or --threads, or choose another --partition."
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
        (string? id, int[] sent) = _sent.TryGetValue(step, out (string Id, int[] Tasks) last) ? last : (null, []);
        int[] lost = [.. missing.Intersect(sent)];
        SlurmJob[] ended = [.. jobs.Where(job => job.Id == id)];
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
            CountFailures(step, lost, [.. ended.Where(job => !job.IsCompleted)]);
        }

        SubmitChain();
    }

    private void CountFailures(string step, int[] lost, SlurmJob[] failed)
    {
        Array.ForEach(lost, task => _failures[(step, task)] = _failures.GetValueOrDefault((step, task)) + 1);
        int mostTries = failed.Length > 0 && failed.All(job => job.IsLostToCluster) ? MostTriesLostToCluster : MostTries;
        int[] exhausted = [.. lost.Where(task => _failures[(step, task)] >= mostTries)];
        if (exhausted.Length == 0)
        {
            terminal.Warn([$"{Counted(lost.Length, "task")} of the {step} ended without a result, and will run again."]);
            return;
        }

        TaskLog log = new(folder, step, exhausted[0]);
        string message = Say($"Task {exhausted[0]} of the {step} failed {_failures[(step, exhausted[0])]} times");
        message += log.Unfinished.Length > 0 ? $", at {Listed(log.Unfinished, 4)}" : "";
        message += exhausted.Length > 1 ? $", as did {Counted(exhausted.Length - 1, "other")}. " : ". ";
        foreach (SlurmJob job in failed.Where(job => job.State != "FAILED").DistinctBy(job => job.State))
        {
            message += job.Cure is null ? $"Slurm reports {job.State}. " : $"Slurm reports {job.State}, so {job.Cure}. ";
        }

        string said = log.Cause is null ? "is not there, so the nodes may not share that folder" : $"says: {log.Cause.TrimEnd('.')}";
        message += $"Its log is {log.Path}, which {said}. Once that is cured, the same command goes on from here.";
        throw new InvalidInputException(message);
    }

    private void WarnOnce(string message) => terminal.Warn(_warned.Add(message) ? [message] : []);
}
