namespace NeuroML;

/// <summary>Values within a budget of bytes. The one that was used longest ago goes first. Safe to share between threads.</summary>
internal sealed class RecentlyUsed<T>(long budget)
    where T : class
{
    private readonly Dictionary<UInt128, LinkedListNode<(UInt128 Key, T Value, long Bytes)>> _nodes = [];
    private readonly LinkedList<(UInt128 Key, T Value, long Bytes)> _order = [];
    private readonly Lock _lock = new();
    private long _bytes;

    public T? Find(UInt128 key)
    {
        lock (_lock)
        {
            if (!_nodes.TryGetValue(key, out LinkedListNode<(UInt128 Key, T Value, long Bytes)>? node))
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

            _nodes[key] = _order.AddLast((key, value, bytes));
            for (_bytes += bytes; _bytes > budget; _order.RemoveFirst())
            {
                _nodes.Remove(_order.First!.Value.Key);
                _bytes -= _order.First.Value.Bytes;
            }
        }
    }
}
