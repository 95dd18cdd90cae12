using System.Numerics;
using System.Runtime.CompilerServices;

namespace NeuroML;

/// <summary>Grows trees one after another, reusing its buffers. A subclass chooses the rows, and the threshold for a feature.</summary>
/// <remarks>A node's rows stay sorted by class, so sums by class are sums over runs, and need no look-up of labels.</remarks>
internal abstract class TreeGrower(ForestData data, ForestOptions options)
{
    private readonly int _tries = Math.Max(1, (int)(options.FeatureShare * data.Columns.Length ?? Math.Sqrt(data.Columns.Length)));
    private readonly int[] _features = new int[data.Columns.Length];
    private readonly int[] _spareRows = new int[data.Labels.Length];
    private readonly float[] _spareWeights = new float[data.Labels.Length];
    private readonly List<Tree.Node> _nodes = [];
    private readonly List<float> _values = [];
    private readonly Stack<(int Node, int Start, int End, int Depth)> _open = [];

    protected ForestData Data => data;

    protected int MinLeaf { get; } = options.MinLeaf;

    /// <summary>The tree's rows. Each node owns a range of them.</summary>
    protected int[] Rows { get; } = new int[data.Labels.Length];

    /// <summary>The weight of each of <see cref="Rows"/>, with room to read a whole vector at the end.</summary>
    protected float[] Weights { get; } = new float[data.Labels.Length + Vector<float>.Count];

    /// <summary>For each class in the current node: where its run ends, and its weight.</summary>
    protected (int End, int Class, float Weight)[] Runs { get; } = new (int, int, float)[data.ClassCount];

    protected int RunCount { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Tree Grow(SplitMix random)
    {
        // A tree must not depend on which trees its thread grew before.
        for (int f = 0; f < _features.Length; f++)
        {
            _features[f] = f;
        }

        _nodes.Clear();
        _values.Clear();
        _nodes.Add(default);

        // Pure leaves, which most are, share windows on 0 … 0 1 0 … 0.
        _values.AddRange(Enumerable.Range(1, (2 * data.ClassCount) - 1).Select(i => i == data.ClassCount ? 1f : 0f));
        _open.Push((0, 0, Sample(random), 0));
        while (_open.TryPop(out (int Node, int Start, int End, int Depth) node))
        {
            FindRuns(node.Start, node.End);
            bool splittable = RunCount > 1 && !(node.Depth >= options.MaxDepth) && node.End - node.Start >= 2L * MinLeaf;
            (int feature, float threshold) = splittable ? FindSplit(node.Start, node.End, random) : (-1, 0);
            if (feature < 0)
            {
                _nodes[node.Node] = new Tree.Node(-1, 0, Leaf());
                continue;
            }

            int middle = Partition(node.Start, node.End, data.Columns[feature], threshold);
            int left = _nodes.Count;
            _nodes[node.Node] = new Tree.Node(feature, threshold, left);
            _nodes.Add(default);
            _nodes.Add(default);
            _open.Push((left + 1, middle, node.End, node.Depth + 1));
            _open.Push((left, node.Start, middle, node.Depth + 1));
        }

        return new Tree([.. _nodes], [.. _values], 0, data.ClassCount);
    }

    /// <summary>Fills <see cref="Rows"/>, in rising order, and <see cref="Weights"/>. Returns how many rows the tree has.</summary>
    protected abstract int Sample(SplitMix random);

    /// <summary>
    /// A threshold and its merit: over both sides, the sum of squared class weights divided by the side's weight. That rises as Gini
    /// impurity falls. The merit is 0 if no threshold is allowed, and negative if the feature is constant in the node.
    /// </summary>
    protected abstract (float Merit, float Threshold) TrySplit(int feature, int start, int end, SplitMix random);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindRuns(int start, int end)
    {
        int[] rows = Rows;
        int[] labels = data.Labels;
        float[] weights = Weights;
        RunCount = 0;
        for (int i = start; i < end;)
        {
            int label = labels[rows[i]];
            double weight = 0;
            for (; i < end && labels[rows[i]] == label; i++)
            {
                weight += weights[i];
            }

            Runs[RunCount++] = (i, label, (float)weight);
        }
    }

    // Constant features do not count as tries, or sparse data would stop a tree early.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Feature, float Threshold) FindSplit(int start, int end, SplitMix random)
    {
        (int Feature, float Threshold, float Merit) best = (-1, 0, 0);
        for (int drawn = 0, tried = 0; drawn < _features.Length && tried < _tries; drawn++)
        {
            int pick = drawn + random.Next(_features.Length - drawn);
            int feature = _features[pick];
            (_features[pick], _features[drawn]) = (_features[drawn], feature);
            (float merit, float threshold) = TrySplit(feature, start, end, random);
            tried += merit < 0 ? 0 : 1;
            best = merit > best.Merit ? (feature, threshold, merit) : best;
        }

        return (best.Feature, best.Threshold);
    }

    private int Leaf()
    {
        if (RunCount == 1)
        {
            return data.ClassCount - 1 - Runs[0].Class;
        }

        float[] shares = new float[data.ClassCount];
        float total = Runs[..RunCount].Sum(run => run.Weight);
        Array.ForEach(Runs[..RunCount], run => shares[run.Class] = run.Weight / total);
        _values.AddRange(shares);
        return _values.Count - shares.Length;
    }

    // Stable, to keep the classes in order. Each row is written to both sides, since a branch would be mispredicted half the time.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Partition(int start, int end, float[] column, float threshold)
    {
        int[] rows = Rows;
        float[] weights = Weights;
        int[] spareRows = _spareRows;
        float[] spareWeights = _spareWeights;
        int left = start;
        int right = 0;
        for (int i = start; i < end; i++)
        {
            int row = rows[i];
            float weight = weights[i];
            (rows[left], weights[left], spareRows[right], spareWeights[right]) = (row, weight, row, weight);
            int goesLeft = column[row] <= threshold ? 1 : 0;
            (left, right) = (left + goesLeft, right + 1 - goesLeft);
        }

        spareRows.AsSpan(0, right).CopyTo(rows.AsSpan(left));
        spareWeights.AsSpan(0, right).CopyTo(weights.AsSpan(left));
        return left;
    }
}
