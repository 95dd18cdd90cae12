namespace NeuroML;

/// <summary>Makes all the fits that run at one time use the same number of threads.</summary>
/// <remarks>
/// LightGBM keeps its thread count in one variable for the whole process, sets it whenever a table or a model is made, and sizes its
/// buffers by it. A fit that raised it would make the others write past their buffers. The count never changes a result.
/// </remarks>
/// <param name="processors">OpenMP's threads spin while they wait, so there must be no more of them than this.</param>
internal sealed class LightGbmThreads(int processors)
{
    private static readonly TimeSpan CancellationInterval = TimeSpan.FromMilliseconds(100);

    private readonly object _gate = new();
    private int _threads;
    private int _running;

    public static LightGbmThreads Shared { get; } = new(Environment.ProcessorCount);

    /// <summary>Runs a fit with the count that the running ones use, or waits for them if the caller's share does not allow that.</summary>
    /// <param name="useful">The most threads that would make it faster.</param>
    /// <param name="fit">It is given the count.</param>
    public T Run<T>(long useful, Func<int, T> fit)
    {
        int threads = Enter(useful, Math.Min(Compute.Current.ThreadCount, processors));
        try
        {
            return fit(threads);
        }
        finally
        {
            lock (_gate)
            {
                _running--;
                Monitor.PulseAll(_gate);
            }
        }
    }

    private int Enter(long useful, int allowed)
    {
        lock (_gate)
        {
            while (_running > 0 && _threads > 1 && (_threads > allowed || (_running + 1) * _threads > processors))
            {
                Monitor.Wait(_gate, CancellationInterval);
                Compute.Current.Cancellation.ThrowIfCancellationRequested();
            }

            if (_running == 0)
            {
                _threads = (int)Math.Clamp(useful, 1, allowed);
            }

            _running++;
            return _threads;
        }
    }
}
