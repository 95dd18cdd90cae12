using System.Numerics.Tensors;
using NeuroML.Signal;

namespace NeuroML;

/// <summary>
/// The ridge regression of <see cref="KernelRidge"/> for any number of rows. It solves for the weights by conjugate gradients, and
/// scales each row as it reads it, so it needs no memory beyond the rows.
/// </summary>
/// <remarks>With this many rows, a held-out fifth of the subjects is enough to choose the penalty. The final fit includes them.</remarks>
internal sealed class IterativeRidge
{
    private const int Folds = 5;
    private const double PenaltyStep = 3;
    private const double LeastPenalty = 0.01;
    private const double RelativeTolerance = 1e-3;
    private const int MostIterations = 200;

    // The rows are summed in a fixed number of parts, so that the threads cannot change the rounding.
    private const int Parts = 16;

    private readonly TrainingSet _data;
    private readonly ViewScaler _scaler;
    private readonly double[] _meanTargets;

    private IterativeRidge(TrainingSet data, ViewScaler scaler)
    {
        _data = data;
        _scaler = scaler;
        _meanTargets = data.MeanTargets();
    }

    public static RidgeFit Fit(TrainingSet data, ViewScaler scaler, int seed)
    {
        // Each score's coefficients end in that of a constant feature.
        float[][] best = [.. Enumerable.Range(0, data.ScoreCount).Select(_ => new float[data.Width + 1])];
        double bestPenalty = 1;
        RidgeFit.HeldOutRow[] heldOut = [];
        int folds = Math.Min(Folds, data.Subjects.Distinct().Count());
        if (folds > 1)
        {
            // The strongest penalty is the quickest to solve, and each solution starts the next.
            (TrainingSet train, TrainingSet test) = data.Split(folds, seed)[0];
            IterativeRidge inner = new(train, scaler);
            for (double penalty = train.Weights.Sum(); penalty >= LeastPenalty; penalty /= PenaltyStep)
            {
                float[][] coefficients = inner.Solve(penalty, best);
                RidgeFit.HeldOutRow[] scored = inner.Score(test, coefficients);
                if (heldOut.Length > 0 && SquaredError(scored, test) >= SquaredError(heldOut, test))
                {
                    break;
                }

                best = coefficients;
                bestPenalty = penalty;
                heldOut = scored;
            }
        }

        IterativeRidge whole = new(data, scaler);
        float[][] final = whole.Solve(bestPenalty, best);
        return new RidgeFit(
            Array.ConvertAll(final, coefficients => coefficients[..^1]),
            [.. final.Select((coefficients, k) => whole._meanTargets[k] + coefficients[^1])],
            heldOut
        );
    }

    private static double SquaredError(RidgeFit.HeldOutRow[] scored, TrainingSet test) =>
        scored.Select((row, i) => row.Weight * row.Scores.Select((score, k) => Math.Pow(score - test.TargetOf(i, k), 2)).Sum()).Sum();

    private static float SquaredLength(float[] vector) => Sums.Dot<float>(vector, vector);

    private RidgeFit.HeldOutRow[] Score(TrainingSet test, float[][] coefficients)
    {
        float[] scaled = new float[_data.Width + 1];
        RidgeFit.HeldOutRow[] scored = new RidgeFit.HeldOutRow[test.Count];
        for (int row = 0; row < test.Count; row++)
        {
            Scale(test.Rows[row], scaled);
            double[] scores = [.. coefficients.Select((weights, k) => _meanTargets[k] + Sums.Dot<float>(weights, scaled))];
            scored[row] = new RidgeFit.HeldOutRow(scores, test.Labels[row], test.Weights[row]);
        }

        return scored;
    }

    // This solves (XᵀWX + penalty × I) coefficients = XᵀWy for all scores at once, with one pass over the rows in each step.
    private float[][] Solve(double penalty, float[][] start)
    {
        float[][] coefficients = Array.ConvertAll(start, vector => vector.ToArray());
        float[][] residuals = SumOverRows((row, k, scaled) =>
            _data.TargetOf(row, k) - _meanTargets[k] - Sums.Dot<float>(scaled, coefficients[k])
        );
        for (int k = 0; k < coefficients.Length; k++)
        {
            TensorPrimitives.MultiplyAdd(coefficients[k], (float)-penalty, residuals[k], residuals[k]);
        }

        float[][] directions = Array.ConvertAll(residuals, vector => vector.ToArray());
        for (int iteration = 0; iteration < MostIterations && !HasConverged(penalty, coefficients, residuals); iteration++)
        {
            float[][] products = SumOverRows((_, k, scaled) => Sums.Dot<float>(scaled, directions[k]));
            for (int k = 0; k < coefficients.Length; k++)
            {
                float before = SquaredLength(residuals[k]);
                TensorPrimitives.MultiplyAdd(directions[k], (float)penalty, products[k], products[k]);
                float curvature = Sums.Dot<float>(directions[k], products[k]);
                if (before > 0 && curvature > 0)
                {
                    TensorPrimitives.MultiplyAdd(directions[k], before / curvature, coefficients[k], coefficients[k]);
                    TensorPrimitives.MultiplyAdd(products[k], -before / curvature, residuals[k], residuals[k]);
                    TensorPrimitives.MultiplyAdd(directions[k], SquaredLength(residuals[k]) / before, residuals[k], directions[k]);
                }
            }
        }

        return coefficients;
    }

    // No eigenvalue is below the penalty, so the coefficients' error is at most the residuals' length over the penalty.
    private static bool HasConverged(double penalty, float[][] coefficients, float[][] residuals) =>
        Math.Sqrt(residuals.Sum(SquaredLength)) / penalty <= RelativeTolerance * Math.Sqrt(coefficients.Sum(SquaredLength));

    // For each score, this adds up the scaled rows, each times its weight and the given factor.
    private float[][] SumOverRows(Func<int, int, float[], double> factor)
    {
        float[][][] parts = Compute.Current.Map(Parts, part =>
        {
            float[][] sums = Array.ConvertAll(_meanTargets, _ => new float[_data.Width + 1]);
            float[] scaled = new float[_data.Width + 1];
            for (int row = part; row < _data.Count; row += Parts)
            {
                Scale(_data.Rows[row], scaled);
                for (int k = 0; k < sums.Length; k++)
                {
                    TensorPrimitives.MultiplyAdd(scaled, (float)(_data.Weights[row] * factor(row, k, scaled)), sums[k], sums[k]);
                }
            }

            return sums;
        });
        foreach (float[][] part in parts.Skip(1))
        {
            for (int k = 0; k < part.Length; k++)
            {
                TensorPrimitives.Add(parts[0][k], part[k], parts[0][k]);
            }
        }

        return parts[0];
    }

    private void Scale(float[] features, float[] scaled)
    {
        _scaler.Apply(features, scaled.AsSpan(..^1));
        scaled[^1] = 1;
    }
}
