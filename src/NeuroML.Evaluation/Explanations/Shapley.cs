using System.Numerics.Tensors;

namespace NeuroML.Evaluation;

/// <summary>Shares out the difference between a scorer's outputs for two rows among their features.</summary>
/// <remarks>
/// This is interventional SHAP (Lundberg et al. 2020). It is exact for a forest, and for the margins of boosted trees and linear models.
/// A classifier's margins are brought to probabilities by the mean slope between the two rows. That keeps the sum exact, so that a vote's
/// members can be added.
/// </remarks>
internal static class Shapley
{
    // The slope is averaged over this many points between the rows, each by a central difference of this size in log-odds.
    private const int SlopePoints = 8;
    private const double Nudge = 0.05;

    // Between margins that are closer than this, in squared distance, the slope needs no correction.
    private const double NegligibleDistance = 1e-6;

    /// <summary>Returns features × outputs for one epoch, as the mean over the typical training rows.</summary>
    public static double[] Of(ModelHead head, float[] epoch, int outputs)
    {
        double[] shares = new double[epoch.Length * outputs];
        foreach ((double weight, FittedScorer fitted) in head.Voters)
        {
            Compute.Current.Cancellation.ThrowIfCancellationRequested();
            float[] row = TrainingTable.Filled(epoch, fitted.Means);
            foreach (float[] typical in fitted.Background)
            {
                Add(fitted.Scorer, row, typical, weight / fitted.Background.Length, shares);
            }
        }

        return shares;
    }

    /// <summary>Adds features × outputs to <paramref name="shares"/>, times a weight.</summary>
    /// <remarks>A network's shares are its Integrated Gradients, which start from its own baseline.</remarks>
    public static void Add(IScorer scorer, float[] row, float[] background, double weight, double[] shares)
    {
        if (scorer is TreeEnsemble { Output: TreeEnsemble.Combination.Average } forest)
        {
            new TreeShapley(row, background, shares, weight / forest.Trees.Length).Add(forest.Trees);
            return;
        }

        if (scorer is not IMarginModel model)
        {
            TensorPrimitives.MultiplyAdd(((INetwork)scorer).IntegratedGradients(row), weight, shares, shares);
            return;
        }

        int outputs = shares.Length / row.Length;
        double[] margins = OfMargins(model, row, background, outputs);
        if (model.Task == PredictionTask.Regression)
        {
            TensorPrimitives.MultiplyAdd(margins, weight, shares, shares);
            return;
        }

        double[][] slopes = Slopes(model, model.Margins(background), model.Margins(row));
        for (int cell = 0; cell < margins.Length; cell++)
        {
            (int feature, int margin) = Math.DivRem(cell, outputs);
            for (int k = 0; margins[cell] != 0 && k < outputs; k++)
            {
                shares[(feature * outputs) + k] += weight * slopes[margin][k] * margins[cell];
            }
        }
    }

    /// <summary>Returns features × outputs in the units of the margins, which for a classifier are log-odds.</summary>
    public static double[] OfMargins(IMarginModel model, float[] row, float[] background, int outputs)
    {
        // Its background is the training mean, at which every term is zero.
        if (model is FusionModel fusion)
        {
            return fusion.Contributions(row);
        }

        double[] shares = new double[row.Length * outputs];
        if (model is not LinearModel linear)
        {
            new TreeShapley(row, background, shares, weight: 1).Add(((TreeEnsemble)model).Trees);
            return shares;
        }

        float[] scaledRow = linear.Scaler.Apply(row);
        float[] scaledBackground = linear.Scaler.Apply(background);
        for (int cell = 0; cell < shares.Length; cell++)
        {
            (int feature, int output) = Math.DivRem(cell, outputs);
            shares[cell] = linear.Weights[(output * row.Length) + feature] * ((double)scaledRow[feature] - scaledBackground[feature]);
        }

        return shares;
    }

    /// <summary>Returns margins × probabilities: the link's mean derivative on the straight path between two rows' margins.</summary>
    private static double[][] Slopes(IMarginModel model, double[] from, double[] to)
    {
        int classes = from.Length;
        double[] path = [.. to.Zip(from, (end, start) => end - start)];
        double[][] slopes = [.. path.Select(_ => new double[classes])];
        for (int point = 0; point < SlopePoints; point++)
        {
            double[] here = [.. from.Select((start, margin) => start + ((point + 0.5) / SlopePoints * path[margin]))];
            for (int margin = 0; margin < classes; margin++)
            {
                float[] above = LinkAfterMoving(model, here, margin, Nudge);
                float[] below = LinkAfterMoving(model, here, margin, -Nudge);
                for (int k = 0; k < classes; k++)
                {
                    slopes[margin][k] += (above[k] - below[k]) / (2 * Nudge * SlopePoints);
                }
            }
        }

        double squaredDistance = path.Sum(part => part * part);
        if (squaredDistance < NegligibleDistance)
        {
            return slopes;
        }

        // What the mean derivative misses is spread along the path, so that the slopes carry one end exactly to the other.
        float[] first = model.Link(from);
        float[] last = model.Link(to);
        for (int k = 0; k < classes; k++)
        {
            double missed = last[k] - first[k] - path.Select((part, margin) => part * slopes[margin][k]).Sum();
            for (int margin = 0; margin < classes; margin++)
            {
                slopes[margin][k] += missed * path[margin] / squaredDistance;
            }
        }

        return slopes;
    }

    private static float[] LinkAfterMoving(IMarginModel model, double[] margins, int moved, double distance)
    {
        double[] nudged = [.. margins];
        nudged[moved] += distance;
        return model.Link(nudged);
    }
}
