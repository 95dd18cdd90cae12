using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace NeuroML.Evaluation;

/// <summary>Adds up the exact interventional SHAP values of trees (Lundberg et al. 2020).</summary>
/// <remarks>
/// It follows a row and a background row down each tree. Where they part, a mixture of the two goes either way, according to whose value
/// of that feature it has.
/// </remarks>
/// <param name="row">The row to explain.</param>
/// <param name="background">The row that it is compared with.</param>
/// <param name="shares">Features × outputs, to which the values are added.</param>
/// <param name="weight">The factor on every value.</param>
internal sealed class TreeShapley(float[] row, float[] background, double[] shares, double weight)
{
    private const sbyte Undecided = 0;
    private const sbyte FromRow = 1;
    private const sbyte FromBackground = -1;
    private const int TableSize = 32;

    private static readonly double[] OrderTable =
    [
        .. Enumerable.Range(0, TableSize * TableSize).Select(cell => ComputeShareOfOrders(cell / TableSize, cell % TableSize)),
    ];

    private readonly int _outputs = shares.Length / row.Length;
    private readonly sbyte[] _sources = new sbyte[row.Length];
    private readonly int[] _path = new int[row.Length];

    public void Add(Tree[] trees) => Array.ForEach(trees, tree => Visit(tree, index: 0, fromRow: 0, fromBackground: 0));

    /// <summary>Of all orders of some features, returns the share in which one of them has so many before it and so many after.</summary>
    private static double ShareOfOrders(int before, int after) =>
        before < TableSize && after < TableSize ? OrderTable[(before * TableSize) + after] : ComputeShareOfOrders(before, after);

    private static double ComputeShareOfOrders(int before, int after) => SpecialFunctions.Beta(before + 1, after + 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(Tree tree, int index, int fromRow, int fromBackground)
    {
        Tree.Node node = tree.Nodes[index];
        while (node.Feature >= 0)
        {
            int feature = node.Feature;
            int rowChild = node.Next + (row[feature] <= node.Threshold ? 0 : 1);
            int backgroundChild = node.Next + (background[feature] <= node.Threshold ? 0 : 1);
            if (rowChild != backgroundChild && _sources[feature] == Undecided)
            {
                _path[fromRow + fromBackground] = feature;
                _sources[feature] = FromRow;
                Visit(tree, rowChild, fromRow + 1, fromBackground);
                _sources[feature] = FromBackground;
                Visit(tree, backgroundChild, fromRow, fromBackground + 1);
                _sources[feature] = Undecided;
                return;
            }

            node = tree.Nodes[_sources[feature] == FromBackground ? backgroundChild : rowChild];
        }

        double gain = fromRow == 0 ? 0 : ShareOfOrders(fromRow - 1, fromBackground);
        double loss = fromBackground == 0 ? 0 : -ShareOfOrders(fromRow, fromBackground - 1);
        for (int k = 0; k < tree.Outputs; k++)
        {
            double value = weight * tree.Values[node.Next + k];
            for (int i = 0; value != 0 && i < fromRow + fromBackground; i++)
            {
                shares[(_path[i] * _outputs) + tree.FirstOutput + k] += value * (_sources[_path[i]] == FromRow ? gain : loss);
            }
        }
    }
}
