using System.Diagnostics;
using System.Text;

namespace NeuroML.Cli;

/// <summary>
/// Submits a run's steps as a chain of jobs, and watches them. It keeps no state: the queue and the result files say what is left to do.
/// </summary>
internal sealed class Submission(Terminal terminal, JobFolder folder, JobScripts scripts, ClusterStep[] steps, int mostTasks)
{
    private const int MostTries = 3;
    private const int MostSilences = 5;

    private (string Name, int Tasks)[] _chain = [];

    public void Run(bool isDry)
    {
        int limit = Math.Min(mostTasks, isDry ? Attempt(() => (int?)Slurm.ArrayLimit()) ?? Slurm.UsualArrayLimit : Slurm.ArrayLimit());
        _chain = [.. steps.Select(step => (step.Name, Math.Min(limit, step.Count))), (JobFolder.Gather, 1)];
        if (isDry)
        {
            Chain(
                (step, tasks, arguments) =>
                {
                    terminal.Output.Write(
                        $"{string.Join(' ', arguments.Select(JobScripts.Quote).Prepend("sbatch"))}\n{scripts.Script(folder, step, tasks)}\n"
                    );
                    return $"{step.ToUpperInvariant()}_JOB";
                }
            );
            return;
        }

        if (Slurm.Jobs(folder.Place) is [_, ..] alive)
        {
            terminal.Note([
                alive.All(job => job.Name.StartsWith(folder.JobName(""), StringComparison.Ordinal))
                    ? "This run's jobs are still in the queue, so it waits for those."
                    : throw new InvalidInputException(
                        $"{folder.Root}: the jobs of another run write here. "
                            + $"Wait for them, end them with `scancel {string.Join(' ', alive.Select(job => job.Id))}`, "
                            + $"or choose another --out."
                    ),
            ]);
        }
        else
        {
            folder.Prepare();
            Array.ForEach(steps, step => folder.Read(step.Name));
            terminal.Note(
                _chain.Sum(step => step.Tasks - folder.Missing(step.Name, step.Tasks).Length) is > 0 and var done
                    ? [$"An earlier run had finished {Counted(done, "task")}."]
                    : []
            );
            Submit();
        }

        terminal.Track(Watch);
        terminal.Output.Write(File.ReadAllText(folder.Output));
        foreach (
            string[] remark in LastTry(JobFolder.Gather, 0)
                .Select(line => line.Split(": ", 2))
                .Where(remark => remark is ["note" or "warning", _])
        )
        {
            terminal.Remark(remark[0], [remark[1]]);
        }

        Directory.Delete(folder.Work, recursive: true);
    }

    private static T? Attempt<T>(Func<T> ask)
    {
        try
        {
            return ask();
        }
        catch (InvalidInputException)
        {
            return default;
        }
    }

    // From the first step that has work left, each after the one before.
    private void Chain(Func<string, int, string[], string> submit)
    {
        string? after = null;
        foreach ((string step, int tasks) in _chain)
        {
            after = folder.Missing(step, tasks) is [_, ..] missing
                ? submit(step, tasks, scripts.Submission(folder, step, missing, after))
                : after;
        }
    }

    private void Submit()
    {
        try
        {
            Chain(
                (step, tasks, arguments) =>
                {
                    StagedFiles.WriteOne(JobScripts.PathOf(folder, step), stream =>
                        stream.Write(Encoding.UTF8.GetBytes(scripts.Script(folder, step, tasks)))
                    );
                    string id = Slurm.Submit(arguments);
                    terminal.Remark("submitted", [$"{step} as job {id}"]);
                    return id;
                }
            );
        }
        catch (InvalidInputException)
        {
            // Half a chain would run for nothing.
            Slurm.Cancel(Attempt(() => Slurm.Jobs(folder.JobName(""))) ?? []);
            terminal.Cancellation.ThrowIfCancellationRequested();
            throw;
        }
    }

    private bool Watch(IProgress<(string Step, double Done)> progress)
    {
        Dictionary<string, int> failures = [];
        Dictionary<string, int> shown = [];
        int silences = 0;
        long start = Stopwatch.GetTimestamp();

        // A busy controller should not be asked often, and a long run does not notice a few seconds.
        while (
            !terminal.Cancellation.WaitHandle.WaitOne(
                TimeSpan.FromSeconds(Math.Clamp(Stopwatch.GetElapsedTime(start).TotalSeconds / 30, 0.3, 20))
            )
        )
        {
            (string Id, string Name)[]? alive =
                silences < MostSilences ? Attempt(() => Slurm.Jobs(folder.JobName(""))) : Slurm.Jobs(folder.JobName(""));
            (string Name, int Tasks, int[] Missing)[] state =
            [
                .. _chain.Select(step => (step.Name, step.Tasks, folder.Missing(step.Name, step.Tasks))),
            ];
            foreach (
                (string name, int tasks, int[] missing) in state.Where(step =>
                    shown.GetValueOrDefault(step.Name, -1) != step.Missing.Length
                )
            )
            {
                shown[name] = missing.Length;
                progress.Report((name, 1 - ((double)missing.Length / tasks)));
            }

            (string step, _, int[] lost) = state.FirstOrDefault(own => own.Missing.Length > 0, state[^1]);
            silences = alive is null ? silences + 1 : 0;
            if (alive is null || alive.Any(job => job.Name == folder.JobName(step)))
            {
                continue;
            }

            if (state[^1].Missing is [])
            {
                return true;
            }

            if (alive.Length > 0)
            {
                Slurm.Cancel(alive);
                continue;
            }

            failures[step] = failures.GetValueOrDefault(step) + 1;
            terminal.Warn([
                failures[step] < MostTries
                    ? $"{Counted(lost.Length, "task")} of the {step} ended without a result, and will run again."
                    : throw Failure(step, lost),
            ]);
            Submit();
        }

        Slurm.Cancel(Slurm.Jobs(folder.JobName("")));
        throw new OperationCanceledException(terminal.Cancellation);
    }

    private string[] LastTry(string step, int task)
    {
        string[] lines = File.Exists(folder.Log(step, Say($"{task}"))) ? File.ReadAllLines(folder.Log(step, Say($"{task}"))) : [];
        return lines[Math.Max(0, Array.FindLastIndex(lines, line => line.StartsWith("task: ", StringComparison.Ordinal)))..];
    }

    private InvalidInputException Failure(string step, int[] lost)
    {
        string[] lines = LastTry(step, lost[0]);
        ILookup<string, string> said = lines.Select(line => line.Split(": ", 2)).ToLookup(parts => parts[0], parts => parts[^1]);
        string[] open =
        [
            .. said[SlurmRun.Begun]
                .CountBy(name => name)
                .Where(own => own.Value > said[SlurmRun.Ended].Count(name => name == own.Key))
                .Select(own => own.Key),
        ];
        string? cause = said["error"].LastOrDefault() ?? said["slurmstepd"].LastOrDefault() ?? lines.LastOrDefault();
        return new InvalidInputException(
            Say(
                $"Task {lost[0]} of the {step} failed {MostTries} "
                    + $"times{(open is [] ? "" : $", at {Listed(open, 4)}")}{(lost.Length > 1 ? $", as did {Counted(lost.Length - 1, "other")}" : "")}. "
            )
                + $"Its log is {folder.Log(step, Say($"{lost[0]}"))}, which "
                + $"{(cause is null ? "is not there, so the nodes may not share that folder." : $"says: {cause.TrimEnd('.')}.")} "
                + "Once that is cured, the same command goes on from here."
        );
    }
}
