using System.ComponentModel;
using System.Diagnostics;

namespace NeuroML.Cluster;

/// <summary>The machine on which Slurm's commands run, and its clock. Tests put a simulated cluster in its place.</summary>
internal class SlurmHost
{
    // These would filter what squeue lists and what scancel ends, or make scancel ask a question.
    private static readonly string[] DroppedPrefixes = ["SQUEUE_", "SCANCEL_"];

    // These would make sbatch wait, turn the last job into an array, send it to a cluster that is not watched, or hide its errors.
    private static readonly string[] Dropped = ["SBATCH_ARRAY_INX", "SBATCH_WAIT", "SBATCH_CLUSTERS", "SBATCH_ERROR"];

    // Within a job, the other SLURM_ variables describe that job. These say how to reach the controller.
    private static readonly string[] KeptWithinJob = ["SLURM_CONF", "SLURM_CONF_SERVER", "SLURM_CLUSTERS", "SLURM_JWT", "SLURM_UMASK"];

    private readonly long _start = Stopwatch.GetTimestamp();

    /// <summary>The time since the run began.</summary>
    public virtual TimeSpan Elapsed => Stopwatch.GetElapsedTime(_start);

    /// <summary>Removes the variables that would change what Slurm's commands do, or be handed on from a surrounding job.</summary>
    public static void Clean(IDictionary<string, string?> environment)
    {
        bool withinJob = environment.ContainsKey("SLURM_JOB_ID");
        foreach (string name in environment.Keys.ToArray())
        {
            bool describesJob =
                (name.StartsWith("SLURM_", StringComparison.Ordinal) && !KeptWithinJob.Contains(name)) || name == "CUDA_VISIBLE_DEVICES";
            bool steers = Dropped.Contains(name) || DroppedPrefixes.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal));
            if (steers || (withinJob && describesJob))
            {
                environment.Remove(name);
            }
        }
    }

    /// <summary>Waits, or throws once the run is cancelled.</summary>
    public virtual void Wait(TimeSpan time, CancellationToken cancellation)
    {
        cancellation.WaitHandle.WaitOne(time);
        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>Starts a command without a shell, and returns what it printed.</summary>
    /// <exception cref="SlurmException">The command failed.</exception>
    public virtual string Run(string program, string[] arguments)
    {
        ProcessStartInfo start = new(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        Clean(start.Environment);
        try
        {
            using Process process = Process.Start(start)!;
            Task<string> error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            if (process.ExitCode != 0)
            {
                throw new SlurmException(program, error.Result);
            }

            return output;
        }
        catch (Win32Exception error)
        {
            throw new InvalidInputException(
                $"{Parameter("SlurmExecutor")} needs Slurm's {program}, which cannot be started here. "
                    + $"Run it on the cluster's login node, or add {Parameter("SlurmOptions.IsDryRun")} to see the scripts.",
                error
            );
        }
    }
}
