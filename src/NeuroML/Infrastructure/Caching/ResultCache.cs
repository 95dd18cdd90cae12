using System.Collections.Concurrent;

namespace NeuroML;

/// <summary>Caches the stages' results in memory and on disk, under a key of the row's content and of every stage before.</summary>
internal sealed class ResultCache(EegSettings settings)
{
    // Signals are large, and needed again only for new features. They have a budget of their own so that they never push features out.
    private const long MaxSignalBytes = 128 << 20;

    private readonly RecentlyUsed<StageResult> _results = new(settings.MemoryBytes - SignalBytes(settings));
    private readonly FeatureCache? _disk = settings.CacheFolder is null ? null : new(settings.CacheFolder) { Limit = settings.CacheBytes };
    private readonly ConcurrentDictionary<UInt128, Lock> _running = [];
    private int _found;
    private int _computed;

    public RecentlyUsed<Recording> Signals { get; } = new(SignalBytes(settings));

    /// <summary>The number of results that came from the disk.</summary>
    public int Found => _found;

    /// <summary>The number of results that had to be computed.</summary>
    public int Computed => _computed;

    /// <summary>Returns a cached result, or computes it. A thread that asks for what another is computing waits for it.</summary>
    public StageResult GetOrAdd(UInt128 key, string stage, Func<StageResult> compute)
    {
        if (_results.Find(key) is { } known)
        {
            return known;
        }

        lock (_running.GetOrAdd(key, _ => new Lock()))
        {
            try
            {
                StageResult result = _results.Find(key) ?? LoadOrCompute(key, stage, compute);
                _results.Add(key, result, result.Bytes);
                return result;
            }
            finally
            {
                _running.TryRemove(key, out _);
            }
        }
    }

    private static long SignalBytes(EegSettings settings) => Math.Min(MaxSignalBytes, settings.MemoryBytes / 4);

    private StageResult LoadOrCompute(UInt128 key, string stage, Func<StageResult> compute)
    {
        StageResult? stored = _disk?.Find(key, stage);
        if (stored is not null)
        {
            Interlocked.Increment(ref _found);
            return stored;
        }

        StageResult result = compute();
        Interlocked.Increment(ref _computed);
        _disk?.Add(key, stage, result);
        return result;
    }
}
