namespace NeuroML;

/// <summary>A least-recently-used cache with a budget of bytes. It is safe to share between threads.</summary>
internal sealed class RecentlyUsed<T>(long budget)
    where T : class
{
    private readonly Dictionary<UInt128, LinkedListNode<Entry>> _nodes = [];
    private readonly LinkedList<Entry> _order = [];
    private readonly Lock _lock = new();
    private long _bytes;

    public T? Find(UInt128 key)
    {
        lock (_lock)
        {
            if (!_nodes.TryGetValue(key, out LinkedListNode<Entry>? node))
            {
                return null;
            }

            _order.Remove(node);
            _order.AddLast(node);
            return node.Value.Value;
        }
    }

    public void Add(UInt128 key, T value, long bytes)
    {
        lock (_lock)
        {
            if (bytes > budget || _nodes.ContainsKey(key))
            {
                return;
            }

            _nodes[key] = _order.AddLast(new Entry(key, value, bytes));
            _bytes += bytes;
            while (_bytes > budget)
            {
                Entry oldest = _order.First!.Value;
                _order.RemoveFirst();
                _nodes.Remove(oldest.Key);
                _bytes -= oldest.Bytes;
            }
        }
    }

    private readonly record struct Entry(UInt128 Key, T Value, long Bytes);
}
