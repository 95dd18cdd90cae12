namespace NeuroML.Evaluation;

/// <summary>Runs the items of each step side by side in this process, and divides the threads among them.</summary>
/// <param name="progress">It is told each step's name, and the share of it that is done.</param>
public sealed class ThreadExecutor(IProgress<(string Step, double Done)>? progress = null) : IWorkExecutor
{
    // An item that reports its own progress counts for at most this share until it has really ended.
    private const double MaxUnfinishedShare = 0.9;

    /// <summary>Whether the items take turns, each with all the threads.</summary>
    internal bool IsSequential { get; init; }

    /// <summary>Whether memory is given back to the system before and after each of the items that take turns.</summary>
    internal bool ReleasesMemory { get; init; }

    /// <inheritdoc/>
    public void Execute(IReadOnlyList<WorkStep> steps, Action finish, CancellationToken cancellation = default)
    {
        foreach (WorkStep step in steps)
        {
            Compute.Current.CancelledBy(cancellation).Run(() => Run(step));
        }

        finish();
    }

    /// <summary>Runs one step within the caller's limits.</summary>
    internal void Run(WorkStep step)
    {
        ItemShares shares = new(step.Count, new StepProgress(progress, step.Name));
        if (!IsSequential)
        {
            Compute.Current.ForEach(step.Count, item => RunItem(step, item, shares));
            return;
        }

        for (int item = 0; item < step.Count; item++)
        {
            ReleaseMemory();
            RunItem(step, item, shares);
        }

        ReleaseMemory();
    }

    private static void RunItem(WorkStep step, int item, ItemShares shares)
    {
        Compute reporting = Compute.Current with { Advance = share => shares.Advance(item, share) };
        reporting.Run(() => step.Run(item));
        shares.Finish(item);
    }

    // The collector would let the heap grow by several items' garbage before it looked at such long-lived arrays.
    private void ReleaseMemory()
    {
        if (ReleasesMemory)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    /// <summary>How far each item of a step has come. An item that trains networks advances bit by bit.</summary>
    private sealed class ItemShares
    {
        private readonly double[] _shares;
        private readonly IProgress<double> _progress;

        public ItemShares(int count, IProgress<double> progress)
        {
            _shares = new double[count];
            _progress = progress;
            progress.Report(0);
        }

        public void Advance(int item, double share) =>
            Set(item, Math.Min(MaxUnfinishedShare, _shares[item] + (MaxUnfinishedShare * share)));

        public void Finish(int item) => Set(item, 1);

        private void Set(int item, double share)
        {
            lock (_shares)
            {
                _shares[item] = share;
                _progress.Report(_shares.Average());
            }
        }
    }
}
