using System.Globalization;
using System.Text.RegularExpressions;

namespace NeuroML.Cluster;

/// <summary>Slurm's own commands, which wait for a controller that is briefly away.</summary>
internal sealed partial class Slurm(SlurmHost host, JobMonitor monitor, CancellationToken cancellation)
{
    private const int DefaultArrayLimit = 1001;

    // By default a backup controller takes over after two minutes.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(20);

    /// <summary>Returns the most tasks in an array.</summary>
    public int ArrayLimit()
    {
        int limit = Retry(ReadArrayLimit);
        if (limit == 0)
        {
            throw new InvalidInputException(
                $"This cluster has job arrays switched off. Leave out {Parameter("SlurmExecutor")}, and run the command as one job."
            );
        }

        return limit;
    }

    /// <summary>Returns the same for a dry run, which needs no cluster and falls back on Slurm's default.</summary>
    public int LikelyArrayLimit()
    {
        try
        {
            return ReadArrayLimit() is > 0 and var limit ? limit : DefaultArrayLimit;
        }
        catch (Exception error) when (error is SlurmException or InvalidInputException)
        {
            return DefaultArrayLimit;
        }
    }

    /// <summary>Submits a job, and returns its id.</summary>
    /// <param name="name">The job's name, under which nothing is alive in the queue.</param>
    /// <param name="arguments">The arguments of sbatch.</param>
    /// <exception cref="SlurmException">Slurm has refused the job.</exception>
    public string Submit(string name, string[] arguments)
    {
        HashSet<string>? earlier = null;
        return Retry(() =>
        {
            // A request that got no answer may have been accepted, and must not be made twice.
            string[] known = [.. ReadQueue().Where(job => job.Name == name).Select(job => job.Id)];
            earlier ??= [.. known];
            if (known.Except(earlier).FirstOrDefault() is { } accepted)
            {
                return accepted;
            }

            // A site may print notices around the id.
            string printed = host.Run("sbatch", arguments);
            if (JobId().Matches(printed).LastOrDefault() is not { } id)
            {
                throw new SlurmException("sbatch", $"it printed no job id, but {Quoted(printed)}");
            }

            return id.Groups[1].Value;
        });
    }

    /// <summary>Returns the user's own jobs in every state. Slurm forgets one about five minutes after it has ended.</summary>
    public SlurmJob[] Queue() => Retry(ReadQueue);

    /// <summary>Ends the jobs whose names begin with a prefix. It does not wait for the controller, since it serves Ctrl+C too.</summary>
    public void Cancel(string prefix)
    {
        try
        {
            string[] ids =
            [
                .. ReadQueue().Where(job => job.IsAlive && job.Name.StartsWith(prefix, StringComparison.Ordinal)).Select(job => job.Id),
            ];
            if (ids.Length > 0)
            {
                host.Run("scancel", [.. ids.Distinct()]);
            }
        }
        catch (SlurmException error)
        {
            monitor.Log("warning", $"The jobs named {prefix}… may still be in the queue. End them with scancel. {error.Message}");
        }
    }

    private int ReadArrayLimit() =>
        Limit()
            .Matches(host.Run("scontrol", ["show", "config"]))
            .Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture))
            .DefaultIfEmpty(DefaultArrayLimit)
            .Min();

    // Without --states, squeue leaves out some states in which a job is still alive.
    private SlurmJob[] ReadQueue() =>
        [
            .. host.Run("squeue", ["--noheader", "--all", "--states=all", $"--user={Environment.UserName}", "--format=%F|%T|%r|%j"])
                .Split('\n')
                .Select(line => line.Split('|', 4, StringSplitOptions.TrimEntries))
                .Where(fields => fields.Length == 4)
                .Select(fields => new SlurmJob(fields[0], fields[1], fields[2], fields[3])),
        ];

    private T Retry<T>(Func<T> ask)
    {
        // A few failures of any kind are tolerated, since the messages differ between releases.
        const int ToleratedFailures = 2;
        TimeSpan start = host.Elapsed;
        for (int failures = 0; ; failures++)
        {
            try
            {
                return ask();
            }
            catch (SlurmException error) when (error.IsUnanswered || (error.Program == "squeue" && failures < ToleratedFailures))
            {
                // Ctrl+C ends the command too.
                cancellation.ThrowIfCancellationRequested();
                if (host.Elapsed - start >= Patience)
                {
                    throw new InvalidInputException(
                        Say($"The controller has not answered for {Patience.TotalMinutes} minutes. {error.Message.TrimEnd('.')}. ")
                            + "Any jobs go on, and the same command resumes.",
                        error
                    );
                }

                if (failures == 0 && error.IsUnanswered)
                {
                    monitor.Log("warning", Say($"Slurm's controller does not answer. Waiting for up to {Patience.TotalMinutes} minutes."));
                }

                host.Wait(TimeSpan.FromSeconds(Math.Min(failures + 1, LongestPause.TotalSeconds)), cancellation);
            }
        }
    }

    [GeneratedRegex(@"(?:MaxArraySize\s*=\s*|max_array_tasks=)([0-9]{1,9})")]
    private static partial Regex Limit();

    [GeneratedRegex(@"^([0-9]+)(?:;\S+)?\s*$", RegexOptions.Multiline)]
    private static partial Regex JobId();
}
