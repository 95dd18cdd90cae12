namespace NeuroML.Evaluation;

/// <summary>Union-find over the numbers from 0. Each set is named by its least member.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] _parents = [.. Enumerable.Range(0, count)];

    /// <summary>Threads may call this side by side once the sets no longer change, since it only ever shortens a path.</summary>
    public int Find(int member)
    {
        while (_parents[member] != member)
        {
            _parents[member] = _parents[_parents[member]];
            member = _parents[member];
        }

        return member;
    }

    public void Join(int first, int second)
    {
        int one = Find(first);
        int other = Find(second);
        _parents[Math.Max(one, other)] = Math.Min(one, other);
    }
}
