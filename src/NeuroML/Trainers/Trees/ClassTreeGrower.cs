using System.Runtime.CompilerServices;

namespace NeuroML;

/// <summary>Grows trees whose splits minimise Gini impurity, and whose leaves hold the shares of the classes.</summary>
/// <remarks>
/// A split's merit is, over both sides, the sum of the squared class weights divided by the side's weight. A node's rows stay sorted by
/// class, so sums by class are sums over runs of rows, and need no look-up of labels.
/// </remarks>
internal abstract class ClassTreeGrower(ForestData data, ForestOptions options) : TreeGrower(data, options)
{
    /// <summary>The first <see cref="RunCount"/> of these are the classes in the current node.</summary>
    protected Run[] Runs { get; } = new Run[data.ScoreCount];

    protected int RunCount { get; private set; }

    // Most leaves are pure, and share windows on the values 0 … 0 1 0 … 0.
    protected sealed override void BeginTree() =>
        LeafValues.AddRange(Enumerable.Range(1, (2 * Data.ScoreCount) - 1).Select(i => i == Data.ScoreCount ? 1f : 0f));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected sealed override bool EnterNode(int start, int end)
    {
        int[] rows = Rows;
        int[] labels = Data.Labels;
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

            Runs[RunCount++] = new Run(i, label, (float)weight);
        }

        return RunCount <= 1;
    }

    protected sealed override int AddLeaf()
    {
        if (RunCount == 1)
        {
            return Data.ScoreCount - 1 - Runs[0].Class;
        }

        Run[] runs = Runs[..RunCount];
        float total = runs.Sum(run => run.Weight);
        float[] shares = new float[Data.ScoreCount];
        foreach (Run run in runs)
        {
            shares[run.Class] = run.Weight / total;
        }

        LeafValues.AddRange(shares);
        return LeafValues.Count - shares.Length;
    }

    /// <summary>The rows of one class in a node: where they end, and their total weight.</summary>
    protected readonly record struct Run(int End, int Class, float Weight);
}
