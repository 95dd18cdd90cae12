using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace NeuroML.Cli;

/// <summary>Slurm's own commands. They are started without a shell.</summary>
internal static partial class Slurm
{
    public const int UsualArrayLimit = 1001;

    /// <summary>The most tasks in an array.</summary>
    public static int ArrayLimit() =>
        Limit()
            .Matches(Run("scontrol", "show", "config"))
            .Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture))
            .DefaultIfEmpty(UsualArrayLimit)
            .Min()
            is > 0
                and var most
            ? most
            : throw new InvalidInputException(
                "This cluster has job arrays switched off. Leave out --slurm, and run the command as one job."
            );

    /// <summary>Returns the job's id.</summary>
    public static string Submit(string[] arguments) => Run("sbatch", arguments).Trim().Split('\n')[^1].Split(';')[0];

    /// <summary>The user's own waiting and running jobs whose names begin with a prefix.</summary>
    public static (string Id, string Name)[] Jobs(string prefix) =>
        [
            .. Run("squeue", "--noheader", "--all", $"--user={Environment.UserName}", "--format=%F %j")
                .Split('\n')
                .Select(line => line.Trim().Split(' ', 2))
                .Where(job => job is [_, var name] && name.StartsWith(prefix, StringComparison.Ordinal))
                .Select(job => (job[0], job[1]))
                .Distinct(),
        ];

    public static void Cancel(IEnumerable<(string Id, string Name)> jobs)
    {
        if (jobs.Any())
        {
            Run("scancel", [.. jobs.Select(job => job.Id)]);
        }
    }

    private static string Run(string program, params string[] arguments)
    {
        try
        {
            using Process process = Process.Start(
                new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
            )!;
            Task<string> error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0
                ? output
                : throw new InvalidInputException($"Slurm's {program} failed: {error.Result.Trim().ReplaceLineEndings(" ")}");
        }
        catch (Win32Exception error)
        {
            throw new InvalidInputException(
                $"--slurm needs Slurm's {program}, which cannot be started here. "
                    + $"Run it on the cluster's login node, or add --dry-run to see the scripts.",
                error
            );
        }
    }

    [GeneratedRegex(@"(?:MaxArraySize\s*=\s*|max_array_tasks=)([0-9]{1,9})")]
    private static partial Regex Limit();
}
