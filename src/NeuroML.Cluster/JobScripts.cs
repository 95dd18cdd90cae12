namespace NeuroML.Cluster;

/// <summary>What is handed to sbatch. Each task runs the user's own command line, and is told its share of it.</summary>
/// <remarks>
/// Options go to sbatch as arguments and never as #SBATCH lines, and every word of a script is quoted, so that a path or a label stays
/// text.
/// </remarks>
internal sealed class JobScripts(JobFolder folder, SlurmOptions options)
{
    // A script is a few lines long, so a larger file is somebody else's.
    private const int MaxScriptBytes = 1 << 22;

    /// <summary>Joins words into a line that a POSIX shell takes apart into the same words.</summary>
    public static string Quote(params IEnumerable<string> words) =>
        string.Join(' ', words.Select(word => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'"));

    public string PathOf(string step) => Path.Combine(folder.Root, $"{step}.sh");

    /// <summary>Fails if a step's script cannot be written, or would overwrite a user's file.</summary>
    public void CheckDestination(string step)
    {
        FileInfo file = new(PathOf(step));
        if (file is { Exists: true, Length: > 0 } && !IsScript(file))
        {
            throw new InvalidInputException(
                $"{file.FullName}: NeuroML did not write this file, or it was changed since, and it would be overwritten. "
                    + "Move it away, or choose another place for the output."
            );
        }

        StagedFiles.CheckWritable(file.FullName);
    }

    /// <summary>Returns the script of a step that is shared among so many tasks.</summary>
    public string Script(string step, int tasks)
    {
        bool isGathering = step == JobFolder.Gather;
        string number = isGathering ? "0" : "\"$SLURM_ARRAY_TASK_ID\"";
        string task = Say($"{folder.Id}/{Quote(step)}/{number}/{tasks}");
        string output = isGathering ? $" > {Quote(folder.Output)}" : "";
        string[] lines =
        [
            "#!/bin/sh",
            $"exec >> {Quote(Path.Combine(folder.Root, $"{step}-"))}{number}.log 2>&1",
            $"cd {Quote(Environment.CurrentDirectory)} || exit 2",
            $"exec {Quote(options.Command)} {SlurmOptions.TaskOption} {task} \\",
            $"  {Quote(options.Arguments)}{output}",
        ];
        return string.Join('\n', lines) + "\n";
    }

    /// <summary>Returns the arguments with which sbatch submits some tasks of a step.</summary>
    /// <param name="step">The step's name.</param>
    /// <param name="tasks">The tasks to run, in rising order.</param>
    /// <param name="after">The job that must succeed first, or null.</param>
    public string[] SbatchArguments(string step, int[] tasks, string? after)
    {
        bool isGathering = step == JobFolder.Gather;

        // Slurm writes there why it ended a task. It would read a percent sign or a backslash in the folder's name as a pattern.
        string log = folder.Root.AsSpan().ContainsAny('%', '\\') ? "/dev/null" : folder.Log(step, isGathering ? "0" : "%a");
        List<string> arguments = ["--parsable", .. options.ToSbatchArguments()];
        arguments.AddRange($"--job-name={folder.JobName(step)}", $"--output={log}", "--open-mode=append");
        if (!isGathering)
        {
            arguments.Add($"--array={string.Join(',', Ranges(tasks))}");
        }

        if (after is not null)
        {
            arguments.AddRange($"--dependency=afterok:{after}", "--kill-on-invalid-dep=yes");
        }

        return [.. arguments, PathOf(step)];
    }

    private static bool IsScript(FileInfo file) =>
        file.Length <= MaxScriptBytes && File.ReadAllText(file.FullName).Contains($" {SlurmOptions.TaskOption} ", StringComparison.Ordinal);

    // Consecutive numbers are all equally far ahead of their indices.
    private static IEnumerable<string> Ranges(int[] tasks) =>
        tasks
            .Index()
            .GroupBy(task => task.Item - task.Index, task => task.Item)
            .Select(run => run.Count() == 1 ? Say($"{run.First()}") : Say($"{run.First()}-{run.Last()}"));
}
