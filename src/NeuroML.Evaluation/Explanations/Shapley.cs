using MathNet.Numerics;

namespace NeuroML.Evaluation;

/// <summary>Shares out the difference between a classifier's probabilities for two rows among their features.</summary>
/// <remarks>
/// Interventional SHAP (Lundberg et al. 2020). It is exact for a forest, and for the log-odds of boosted trees and linear models. Those
/// are brought to probabilities by the mean slope between the two rows, which keeps the sum exact, so that a vote's members can be added.
/// </remarks>
internal static class Shapley
{
    private const int Steps = 8;

    /// <summary>
    /// Features × classes for one epoch, as the mean over the typical training rows. The head's voters must be NeuroML's own.
    /// </summary>
    public static double[] Of(ModelHead head, float[] epoch, int classes)
    {
        double[] shares = new double[epoch.Length * classes];
        foreach ((double weight, FittedScorer? fitted) in head.Voters)
        {
            Compute.Current.Cancellation.ThrowIfCancellationRequested();
            Array.ForEach(fitted!.Background, typical =>
                Add(fitted.Scorer, TrainingTable.Filled(epoch, fitted.Means), typical, weight / fitted.Background.Length, shares)
            );
        }

        return shares;
    }

    /// <summary>
    /// Adds features × classes to <paramref name="shares"/>, times a weight. A network's are its Integrated Gradients, from its own
    /// baseline.
    /// </summary>
    public static void Add(IScorer classifier, float[] row, float[] background, double weight, double[] shares)
    {
        int classes = shares.Length / row.Length;
        if (classifier is TreeEnsemble { Output: TreeEnsemble.Combination.Average } forest)
        {
            new TreeWalk(row, background, shares, weight / forest.Trees.Length).Add(forest.Trees);
            return;
        }

        if (classifier is not IMarginModel model)
        {
            System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(((INetwork)classifier).IntegratedGradients(row), weight, shares, shares);
            return;
        }

        double[] margins = OfMargins(model, row, background, classes);
        double[][] slopes = Slopes(model, model.Margins(background), model.Margins(row));
        for (int i = 0; i < margins.Length; i++)
        {
            for (int k = 0; margins[i] != 0 && k < classes; k++)
            {
                shares[i - (i % classes) + k] += weight * slopes[i % classes][k] * margins[i];
            }
        }
    }

    /// <summary>Features × classes, in log-odds.</summary>
    public static double[] OfMargins(IMarginModel model, float[] row, float[] background, int classes)
    {
        // Its background is the training mean, at which every term is zero.
        if (model is FusionModel fusion)
        {
            return fusion.Contributions(row);
        }

        double[] shares = new double[row.Length * classes];
        if (model is LinearModel linear)
        {
            float[] x = linear.Scaler.Apply(row);
            float[] z = linear.Scaler.Apply(background);
            for (int i = 0; i < shares.Length; i++)
            {
                shares[i] = linear.Weights[(i % classes * row.Length) + (i / classes)] * ((double)x[i / classes] - z[i / classes]);
            }
        }
        else
        {
            new TreeWalk(row, background, shares, 1).Add(((TreeEnsemble)model).Trees);
        }

        return shares;
    }

    // Margins × probabilities: the mean derivative along the straight path, corrected so that it carries one end exactly to the other.
    private static double[][] Slopes(IMarginModel model, double[] from, double[] to)
    {
        const double Nudge = 0.05;
        double[] path = [.. to.Zip(from, (a, b) => a - b)];
        double[][] slopes = [.. path.Select(_ => new double[path.Length])];
        for (int step = 0; step < Steps * path.Length; step++)
        {
            (int at, int moved) = Math.DivRem(step, path.Length);
            float[] Near(double by) =>
                model.Link([.. from.Select((start, k) => start + ((at + 0.5) / Steps * path[k]) + (k == moved ? by : 0))]);
            slopes[moved] =
            [
                .. slopes[moved]
                    .Zip(Near(Nudge), Near(-Nudge))
                    .Select(slope => slope.First + ((slope.Second - slope.Third) / (2 * Nudge * Steps))),
            ];
        }

        double length = path.Sum(part => part * part);
        double[] missed =
        [
            .. model
                .Link(to)
                .Zip(model.Link(from))
                .Select((ends, k) => ends.First - ends.Second - path.Select((part, m) => part * slopes[m][k]).Sum()),
        ];
        return length < 1e-6
            ? slopes
            : [.. slopes.Select((own, m) => own.Select((slope, k) => slope + (missed[k] * path[m] / length)).ToArray())];
    }

    // Follows both rows down a tree. Where they part, a mixture of them goes either way, according to whose feature it has.
    private sealed class TreeWalk(float[] row, float[] background, double[] shares, double weight)
    {
        private const int Tabled = 32;

        private static readonly double[] Orders = [.. Enumerable.Range(0, Tabled * Tabled).Select(i => Share(i / Tabled, i % Tabled))];

        private readonly int _classes = shares.Length / row.Length;
        private readonly sbyte[] _sides = new sbyte[row.Length];
        private readonly int[] _path = new int[row.Length];

        public void Add(Tree[] trees) => Array.ForEach(trees, tree => Visit(tree, 0, 0, 0));

        // Of all orders of some features, the share in which one comes after these and before those.
        private static double Share(int these, int those) => SpecialFunctions.Beta(these + 1, those + 1);

        [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveOptimization)]
        private void Visit(Tree tree, int index, int own, int others)
        {
            Tree.Node node = tree.Nodes[index];
            for (; node.Feature >= 0; node = tree.Nodes[index])
            {
                int f = node.Feature;
                int mine = node.Next + (row[f] <= node.Threshold ? 0 : 1);
                int theirs = node.Next + (background[f] <= node.Threshold ? 0 : 1);
                if (mine != theirs && _sides[f] == 0)
                {
                    (_path[own + others], _sides[f]) = (f, 1);
                    Visit(tree, mine, own + 1, others);
                    _sides[f] = -1;
                    Visit(tree, theirs, own, others + 1);
                    _sides[f] = 0;
                    return;
                }

                index = _sides[f] < 0 ? theirs : mine;
            }

            double gain = own == 0 ? 0 : Order(own - 1, others);
            double loss = others == 0 ? 0 : -Order(own, others - 1);
            for (int k = 0; k < tree.Outputs; k++)
            {
                double value = weight * tree.Values[node.Next + k];
                for (int i = 0; value != 0 && i < own + others; i++)
                {
                    shares[(_path[i] * _classes) + tree.FirstOutput + k] += value * (_sides[_path[i]] > 0 ? gain : loss);
                }
            }

            static double Order(int these, int those) =>
                these < Tabled && those < Tabled ? Orders[(these * Tabled) + those] : Share(these, those);
        }
    }
}
