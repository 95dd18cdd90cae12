using System.Collections.Concurrent;

namespace NeuroML.Studio;

/// <summary>Results within a budget of bytes. A request that asks for what another is computing waits for it.</summary>
internal sealed class Memo(long budget)
{
    private readonly RecentlyUsed<object> _known = new(budget);
    private readonly ConcurrentDictionary<UInt128, Lock> _running = [];

    public T Get<T>(string name, Func<T> compute, Func<T, long> bytes)
        where T : class
    {
        UInt128 key = RowKeys.Of([], name);
        lock (_running.GetOrAdd(key, _ => new Lock()))
        {
            try
            {
                T result = (T?)_known.Find(key) ?? compute();
                _known.Add(key, result, bytes(result));
                return result;
            }
            finally
            {
                _running.TryRemove(key, out _);
            }
        }
    }
}
