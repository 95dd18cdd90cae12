namespace NeuroML.Studio;

/// <summary>
/// Lets only a few requests compute at once, which keeps memory steady. Viewing has a queue of its own, so that scoring never holds up
/// scrolling.
/// </summary>
/// <param name="threads">The number of threads that the server may use.</param>
/// <param name="mayRead">Tells which files any work may open.</param>
internal sealed class WorkQueue(int threads, Func<string, bool> mayRead) : IDisposable
{
    // The page asks for its traces, its map and its spectrum together, so even one thread must let three requests in.
    private const int ExtraViewers = 2;

    private readonly SemaphoreSlim _scoring = new(threads);
    private readonly SemaphoreSlim _viewing = new(threads + ExtraViewers);

    public Task<T> Score<T>(Func<T> work, CancellationToken cancellation) => RunInTurn(_scoring, work, cancellation);

    public Task<T> View<T>(Func<T> work, CancellationToken cancellation) => RunInTurn(_viewing, work, cancellation);

    /// <summary>Runs work at once on a thread of its own, within the server's limits on threads and files.</summary>
    public Task<T> Run<T>(Func<T> work, CancellationToken cancellation)
    {
        return Task.Factory.StartNew(WithinLimits, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        T WithinLimits()
        {
            T result = default!;
            WorkLimits.Run(threads, () => result = WorkLimits.RestrictFiles(mayRead, work), cancellation);
            return result;
        }
    }

    public void Dispose()
    {
        _scoring.Dispose();
        _viewing.Dispose();
    }

    private async Task<T> RunInTurn<T>(SemaphoreSlim turns, Func<T> work, CancellationToken cancellation)
    {
        await turns.WaitAsync(cancellation);
        try
        {
            return await Run(work, cancellation);
        }
        finally
        {
            turns.Release();
        }
    }
}
