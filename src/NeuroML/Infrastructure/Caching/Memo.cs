using System.Collections.Concurrent;

namespace NeuroML;

/// <summary>Remembers results by name, within a budget of bytes. A thread that asks for what another is computing waits for it.</summary>
internal sealed class Memo(long budgetBytes)
{
    private readonly RecentlyUsed<object> _known = new(budgetBytes);
    private readonly ConcurrentDictionary<UInt128, Lock> _running = [];

    public T GetOrAdd<T>(string name, Func<T> compute, Func<T, long> bytes)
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
