using System.Numerics;
using System.Runtime.CompilerServices;

namespace NeuroML;

/// <summary>Grows trees one after another, reusing its buffers. A subclass judges the splits, and fills the leaves.</summary>
internal abstract class TreeGrower(ForestData data, ForestOptions options)
{
    private readonly int _tries = Math.Max(1, (int)(options.FeatureShare * data.Columns.Length ?? Math.Sqrt(data.Columns.Length)));
    private readonly int[] _features = new int[data.Columns.Length];
    private readonly int[] _draws = new int[data.Labels.Length];
    private readonly int[] _spareRows = new int[data.Labels.Length];
    private readonly float[] _spareWeights = new float[data.Labels.Length];
    private readonly List<Tree.Node> _nodes = [];
    private readonly Stack<OpenNode> _open = [];

    protected ForestData Data => data;

    protected int MinLeaf { get; } = options.MinLeaf;

    /// <summary>The tree's rows, in rising order within each node. Each node owns a range of them.</summary>
    protected int[] Rows { get; } = new int[data.Labels.Length];

    /// <summary>The weight of each of <see cref="Rows"/>, with room to read a whole vector at the end.</summary>
    protected float[] Weights { get; } = new float[data.Labels.Length + Vector<float>.Count];

    /// <summary>The values of the tree's leaves so far.</summary>
    protected List<float> LeafValues { get; } = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Tree Grow(SplitMix random)
    {
        // A tree must not depend on which trees its thread grew before.
        for (int feature = 0; feature < _features.Length; feature++)
        {
            _features[feature] = feature;
        }

        _nodes.Clear();
        _nodes.Add(default);
        LeafValues.Clear();
        BeginTree();
        _open.Push(new OpenNode(Index: 0, Start: 0, End: Sample(random), Depth: 0));
        while (_open.TryPop(out OpenNode node))
        {
            bool isPure = EnterNode(node.Start, node.End);
            bool maySplit = !isPure && node.Depth != options.MaxDepth && node.End - node.Start >= 2L * MinLeaf;
            Tree.Node split = maySplit ? FindSplit(node.Start, node.End, random) : Tree.Node.Leaf(0);
            if (split.IsLeaf)
            {
                _nodes[node.Index] = Tree.Node.Leaf(AddLeaf());
                continue;
            }

            int middle = Partition(node.Start, node.End, data.Columns[split.Feature], split.Threshold);
            int left = _nodes.Count;
            _nodes[node.Index] = split with { Next = left };
            _nodes.Add(default);
            _nodes.Add(default);
            _open.Push(new OpenNode(left + 1, middle, node.End, node.Depth + 1));
            _open.Push(new OpenNode(left, node.Start, middle, node.Depth + 1));
        }

        return new Tree([.. _nodes], [.. LeafValues], 0, data.ScoreCount);
    }

    /// <summary>Adds any <see cref="LeafValues"/> that the leaves of a tree share.</summary>
    protected virtual void BeginTree() { }

    /// <summary>Sums up the targets of a node's rows for the calls that follow, and returns whether they are all the same.</summary>
    protected abstract bool EnterNode(int start, int end);

    /// <summary>Proposes a split of the current node on one feature.</summary>
    protected abstract Candidate TrySplit(int feature, int start, int end, SplitMix random);

    /// <summary>Makes the current node a leaf, and returns where its values begin in <see cref="LeafValues"/>.</summary>
    protected abstract int AddLeaf();

    /// <summary>Draws a threshold that leaves values on both of its sides.</summary>
    protected static float RandomThreshold(float low, float high, SplitMix random)
    {
        float threshold = (float)random.Uniform(low, high);
        return threshold < high ? threshold : low;
    }

    // This fills the rows and their weights, and returns how many rows the tree has.
    private int Sample(SplitMix random)
    {
        bool bootstrap = options.Bootstrap;
        Array.Clear(_draws);
        for (int i = 0; i < _draws.Length; i++)
        {
            _draws[bootstrap ? random.Next(_draws.Length) : i]++;
        }

        int count = 0;
        for (int row = 0; row < _draws.Length; row++)
        {
            Rows[count] = row;
            Weights[count] = _draws[row] * data.Weights[row];
            count += _draws[row] > 0 ? 1 : 0;
        }

        return count;
    }

    // Constant features do not count as tries, or sparse data would stop a tree early.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Tree.Node FindSplit(int start, int end, SplitMix random)
    {
        Tree.Node best = Tree.Node.Leaf(0);
        float bestMerit = 0;
        for (int drawn = 0, tried = 0; drawn < _features.Length && tried < _tries; drawn++)
        {
            int pick = drawn + random.Next(_features.Length - drawn);
            int feature = _features[pick];
            _features[pick] = _features[drawn];
            _features[drawn] = feature;
            Candidate candidate = TrySplit(feature, start, end, random);
            tried += candidate.Merit < 0 ? 0 : 1;
            if (candidate.Merit > bestMerit)
            {
                best = new Tree.Node(feature, candidate.Threshold, 0);
                bestMerit = candidate.Merit;
            }
        }

        return best;
    }

    // It is stable, to keep the classes in order. Each row is written to both sides, since a branch would be mispredicted half the time.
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
            rows[left] = spareRows[right] = row;
            weights[left] = spareWeights[right] = weight;
            int goesLeft = column[row] <= threshold ? 1 : 0;
            left += goesLeft;
            right += 1 - goesLeft;
        }

        spareRows.AsSpan(0, right).CopyTo(rows.AsSpan(left));
        spareWeights.AsSpan(0, right).CopyTo(weights.AsSpan(left));
        return left;
    }

    /// <summary>A threshold on one feature. The merit of an allowed split is above 0, and rises as the impurity falls.</summary>
    protected readonly record struct Candidate(float Merit, float Threshold)
    {
        /// <summary>The feature has one value in the whole node.</summary>
        public static Candidate Constant => new(-1, 0);

        /// <summary>A side would have too few rows.</summary>
        public static Candidate NotAllowed => new(0, 0);
    }

    private readonly record struct OpenNode(int Index, int Start, int End, int Depth);
}
