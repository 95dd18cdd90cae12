using System.Runtime.InteropServices;

namespace NeuroML.Cli;

/// <summary>What is handed to sbatch. Each task runs the user's own command line, and is told its share of it.</summary>
/// <remarks>
/// Options go to sbatch as arguments and never as #SBATCH lines, and every word of a script is quoted, so that a path or a label stays
/// text.
/// </remarks>
/// <param name="arguments">The command and all that follows it.</param>
/// <param name="options">The user's options for sbatch.</param>
internal sealed class JobScripts(string[] arguments, string[] options)
{
    public static string Quote(string word) => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    public static string PathOf(JobFolder folder, string step) => Path.Combine(folder.Root, $"{step}.sh");

    /// <summary>Whether a file is a script that <see cref="Script"/> wrote.</summary>
    public static bool IsScript(string path) => OutputFile.Head(path).Contains($" {SlurmFlags.TaskOption} ", StringComparison.Ordinal);

    public string Script(JobFolder folder, string step, int tasks)
    {
        string host = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "dotnet"));
        string task = step == JobFolder.Gather ? "0" : "\"$SLURM_ARRAY_TASK_ID\"";
        return Say(
                $"""
                #!/bin/sh
                exec >> {Quote(Path.Combine(folder.Root, $"{step}-"))}{task}.log 2>&1
                cd {Quote(Environment.CurrentDirectory)} || exit 2
                exec {Quote(host)} {Quote(typeof(JobScripts).Assembly.Location)} {arguments[
                    0
                ]} {SlurmFlags.TaskOption} {folder.Id}/{step}/{task}/{tasks} \
                  {string.Join(' ', arguments[1..].Select(Quote))}{(step == JobFolder.Gather ? $" > {Quote(folder.Output)}" : "")}

                """
            )
            .ReplaceLineEndings("\n");
    }

    /// <param name="folder">The run's.</param>
    /// <param name="step">Its name.</param>
    /// <param name="tasks">Those to run, in rising order.</param>
    /// <param name="after">The job that must succeed first.</param>
    public string[] Submission(JobFolder folder, string step, int[] tasks, string? after)
    {
        IEnumerable<string> ranges = tasks
            .Index()
            .GroupBy(task => task.Item - task.Index, task => task.Item)
            .Select(run => run.Count() == 1 ? Say($"{run.First()}") : Say($"{run.First()}-{run.Last()}"));

        // Slurm writes there why it ended a task. It would read a percent sign or a backslash in the folder's name as a pattern.
        string log = folder.Root.AsSpan().ContainsAny('%', '\\') ? "/dev/null" : folder.Log(step, step == JobFolder.Gather ? "0" : "%a");
        return
        [
            "--parsable",
            .. options,
            $"--job-name={folder.JobName(step)}",
            $"--output={log}",
            "--open-mode=append",
            .. step == JobFolder.Gather ? [] : new[] { $"--array={string.Join(',', ranges)}" },
            .. after is null ? [] : new[] { $"--dependency=afterok:{after}", "--kill-on-invalid-dep=yes" },
            PathOf(folder, step),
        ];
    }
}
