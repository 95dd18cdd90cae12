using System.Globalization;

namespace NeuroML.Cluster;

/// <summary>The share of a run that one process has to do.</summary>
/// <param name="RunId">Tells this work from any other in the same folder.</param>
/// <param name="Step">The name of its step.</param>
/// <param name="Number">Its index in the job array.</param>
/// <param name="Tasks">The number of tasks that share the step.</param>
internal sealed record SlurmTask(string RunId, string Step, int Number, int Tasks)
{
    /// <summary>Reads the value that a job's script passes, which is the four parts with slashes between them.</summary>
    public static SlurmTask Parse(string text)
    {
        if (
            text.Split('/') is not [var runId, var step, var numberText, var tasksText]
            || !int.TryParse(numberText, CultureInfo.InvariantCulture, out int number)
            || !int.TryParse(tasksText, CultureInfo.InvariantCulture, out int tasks)
            || number < 0
            || number >= tasks
        )
        {
            throw new InvalidInputException(
                $"{SlurmOptions.TaskOption} is for the jobs' own scripts, and is {Quoted(text)}. Leave it out."
            );
        }

        return new SlurmTask(runId, step, number, tasks);
    }

    /// <summary>Returns its items of a step. The tasks get runs of equal length, give or take one.</summary>
    public int[] ItemsOf(int count)
    {
        int first = (int)((long)Number * count / Tasks);
        int end = (int)((Number + 1L) * count / Tasks);
        return [.. Enumerable.Range(first, end - first)];
    }
}
