namespace NeuroML.Evaluation;

/// <summary>Decides where independent items of work run: on this machine's threads, on a cluster, or anywhere else.</summary>
public interface IWorkExecutor
{
    /// <summary>Runs every item of each step, one step after another, and then finishes the work.</summary>
    /// <param name="steps">A step may begin once all items of the step before it have ended.</param>
    /// <param name="finish">It is called once, in a process whose steps hold every item's result.</param>
    /// <param name="cancellation">Stops the work.</param>
    void Execute(IReadOnlyList<WorkStep> steps, Action finish, CancellationToken cancellation = default);
}
