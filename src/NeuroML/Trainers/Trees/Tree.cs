using System.Runtime.InteropServices;

namespace NeuroML;

/// <summary>A decision tree whose leaves add to some of a model's sums.</summary>
/// <param name="Nodes">The root comes first, and children come after their parent.</param>
/// <param name="Values">The leaves' values.</param>
/// <param name="FirstOutput">The first sum that a leaf adds to.</param>
/// <param name="Outputs">How many values a leaf has: one for each class in a forest, and one in a boosted or a regression tree.</param>
internal sealed record Tree(Tree.Node[] Nodes, float[] Values, int FirstOutput, int Outputs)
{
    public static Tree Read(BinaryReader reader)
    {
        Tree tree = new(reader.ReadArray<Node>(), reader.ReadArray<float>(), reader.ReadInt32(), reader.ReadInt32());
        for (int i = 0; i < tree.Nodes.Length; i++)
        {
            if (tree.Nodes[i] is { IsLeaf: false } split && (split.Next <= i || split.Next + 1 >= tree.Nodes.Length))
            {
                throw new InvalidDataException("a tree has a loop");
            }
        }

        return tree;
    }

    /// <summary>Returns a tree of one leaf, which adds the same value to one sum for every row.</summary>
    public static Tree Constant(float value, int output) => new([Node.Leaf(0)], [value], output, 1);

    /// <summary>Converts LightGBM's and FastTree's layout, in which a negative child is the complement of a leaf's index.</summary>
    public static Tree OfBooster(
        IReadOnlyList<int> features,
        IReadOnlyList<double> thresholds,
        IReadOnlyList<int> left,
        IReadOnlyList<int> right,
        float[] leaves,
        int output
    )
    {
        List<int> queue = [features.Count == 0 ? ~0 : 0];
        List<Node> nodes = [];
        while (nodes.Count < queue.Count)
        {
            int old = queue[nodes.Count];
            if (old < 0)
            {
                nodes.Add(Node.Leaf(~old));
                continue;
            }

            nodes.Add(new Node(features[old], RoundedDown(thresholds[old]), queue.Count));
            queue.AddRange([left[old], right[old]]);
        }

        return new Tree([.. nodes], leaves, output, 1);

        static float RoundedDown(double threshold) =>
            (float)threshold > threshold ? float.BitDecrement((float)threshold) : (float)threshold;
    }

    public void AddTo(Span<double> sums, ReadOnlySpan<float> features)
    {
        Node node = Nodes[0];
        while (!node.IsLeaf)
        {
            node = Nodes[node.Next + (features[node.Feature] <= node.Threshold ? 0 : 1)];
        }

        for (int k = 0; k < Outputs; k++)
        {
            sums[FirstOutput + k] += Values[node.Next + k];
        }
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray<Node>(Nodes);
        writer.WriteArray<float>(Values);
        writer.Write(FirstOutput);
        writer.Write(Outputs);
    }

    /// <summary>
    /// A split sends values up to its threshold to node <c>Next</c>, and others to the one after. A leaf has feature −1, and its values
    /// begin at <c>Next</c>.
    /// </summary>
    [StructLayout(LayoutKind.Sequential)]
    public readonly record struct Node(int Feature, float Threshold, int Next)
    {
        public bool IsLeaf => Feature < 0;

        public static Node Leaf(int firstValue) => new(-1, 0, firstValue);
    }
}
