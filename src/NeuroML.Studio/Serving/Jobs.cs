namespace NeuroML.Studio;

/// <summary>
/// Lets only a few requests compute at once, which keeps memory steady. Viewing has turns of its own, so that scoring never holds up
/// scrolling.
/// </summary>
/// <param name="threads">The machine's share.</param>
/// <param name="mayRead">The files that any work may open.</param>
internal sealed class Jobs(int threads, Func<string, bool> mayRead) : IDisposable
{
    private readonly SemaphoreSlim _scoring = new(threads);
    private readonly SemaphoreSlim _viewing = new(threads + 2);

    public Task<T> Score<T>(Func<T> work, CancellationToken cancellation) => Run(_scoring, work, cancellation);

    public Task<T> View<T>(Func<T> work, CancellationToken cancellation) => Run(_viewing, work, cancellation);

    public void Dispose() => Array.ForEach([_scoring, _viewing], turns => turns.Dispose());

    private async Task<T> Run<T>(SemaphoreSlim turns, Func<T> work, CancellationToken cancellation)
    {
        await turns.WaitAsync(cancellation);
        try
        {
            return await Task.Factory.StartNew(
                () => new Compute(threads, 0, cancellation) { MayRead = mayRead }.Run(work),
                cancellation,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        }
        finally
        {
            turns.Release();
        }
    }
}
