namespace NeuroML.Cluster;

/// <summary>Where a <see cref="SlurmExecutor"/> says what it does. This one writes to the console; derive from it to show more.</summary>
public class JobMonitor
{
    /// <summary>Shows the scripts of a dry run, or what the finishing job printed. The text has its own line breaks.</summary>
    public virtual void Print(string text) => Console.Out.Write(text);

    /// <summary>
    /// Writes one line to standard error as <c>kind: message</c>. In a task, that is the log from which failures are explained.
    /// </summary>
    /// <param name="kind">One word, such as <c>warning</c>, <c>note</c> or <c>submitted</c>.</param>
    /// <param name="message">It may hold a user's file names.</param>
    public virtual void Log(string kind, string message) => Console.Error.WriteLine($"{kind}: {message.ReplaceLineEndings(" ")}");

    /// <summary>Calls the method that waits for the jobs, and may give it a receiver for each step's progress.</summary>
    public virtual void Watch(Action<IProgress<(string Step, double Done)>?> wait) => wait(null);
}
