using System.Numerics.Tensors;
using NeuroML.Signal;

namespace NeuroML;

/// <summary>Solves a weighted ridge regression at one penalty after another, by conjugate gradients.</summary>
/// <remarks>
/// With X the centred and weighted features, it solves (XᵀX + penalty × I) w = Xᵀy. With fewer rows than features it solves the smaller
/// dual form, (XXᵀ + penalty × I) a = y with w = Xᵀa. Either matrix is the Gram matrix of some vectors: the columns of X, or its rows.
/// </remarks>
internal sealed class RidgeSolver
{
    // Up to this size the Gram matrix is computed once, and takes 32 MB. A larger one is applied through its vectors.
    private const int MostVectorsForGram = 2000;
    private const double RelativeTolerance = 1e-8;
    private const int MostIterations = 2000;

    private readonly Scaler _scaler;
    private readonly double[] _featureMeans;
    private readonly double _targetMean;
    private readonly bool _isDual;
    private readonly double[][] _vectors;
    private readonly double[][]? _gram;
    private readonly double[] _rightSide;
    private readonly double[] _solution;

    public RidgeSolver(TrainingSet data)
    {
        _scaler = Scaler.Fit(data.Rows);
        _targetMean = data.MeanTargets()[0];
        _isDual = data.Count < data.Width;
        double[][] rows = Array.ConvertAll(data.Rows, row => Array.ConvertAll(_scaler.Apply(row), value => (double)value));
        double totalWeight = data.Weights.Sum(weight => (double)weight);
        _featureMeans = Combine(rows, Array.ConvertAll(data.Weights, weight => weight / totalWeight));

        // Multiplying each row and its target by the root of its weight makes the problem an unweighted one.
        double[] targets = new double[data.Count];
        for (int row = 0; row < data.Count; row++)
        {
            double root = Math.Sqrt(data.Weights[row]);
            TensorPrimitives.Subtract(rows[row], _featureMeans, rows[row]);
            TensorPrimitives.Multiply(rows[row], root, rows[row]);
            targets[row] = root * (data.TargetOf(row, 0) - _targetMean);
        }

        _vectors = _isDual ? rows : [.. Enumerable.Range(0, data.Width).Select(feature => Array.ConvertAll(rows, row => row[feature]))];
        _gram = _vectors.Length <= MostVectorsForGram ? Gram(_vectors) : null;
        _rightSide = _isDual ? targets : Project(_vectors, targets);
        _solution = new double[_vectors.Length];
    }

    /// <summary>Returns the model at one penalty. The search starts from the solution at the previous one.</summary>
    public LinearModel Solve(double penalty)
    {
        double[] residual = Multiply(_solution, penalty);
        TensorPrimitives.Subtract(_rightSide, residual, residual);
        double[] direction = [.. residual];
        double goal = RelativeTolerance * RelativeTolerance * Sums.Dot<double>(_rightSide, _rightSide);
        double remaining = Sums.Dot<double>(residual, residual);
        for (int iteration = 0; iteration < MostIterations && remaining > goal; iteration++)
        {
            Compute.Current.Cancellation.ThrowIfCancellationRequested();
            double[] product = Multiply(direction, penalty);
            double step = remaining / Sums.Dot<double>(direction, product);
            TensorPrimitives.MultiplyAdd(direction, step, _solution, _solution);
            TensorPrimitives.MultiplyAdd(product, -step, residual, residual);
            double previous = remaining;
            remaining = Sums.Dot<double>(residual, residual);
            TensorPrimitives.MultiplyAdd(direction, remaining / previous, residual, direction);
        }

        double[] weights = _isDual ? Combine(_vectors, _solution) : _solution;
        double intercept = _targetMean - Sums.Dot<double>(weights, _featureMeans);
        return new LinearModel(_scaler, Array.ConvertAll(weights, weight => (float)weight), [(float)intercept])
        {
            Task = PredictionTask.Regression,
        };
    }

    private static double[][] Gram(double[][] vectors)
    {
        double[][] gram = Array.ConvertAll(vectors, _ => new double[vectors.Length]);
        for (int i = 0; i < vectors.Length; i++)
        {
            Compute.Current.Cancellation.ThrowIfCancellationRequested();
            for (int j = 0; j <= i; j++)
            {
                gram[i][j] = gram[j][i] = Sums.Dot<double>(vectors[i], vectors[j]);
            }
        }

        return gram;
    }

    private static double[] Project(double[][] vectors, double[] other) =>
        Array.ConvertAll(vectors, vector => Sums.Dot<double>(vector, other));

    private static double[] Combine(double[][] vectors, double[] coefficients)
    {
        double[] sum = new double[vectors[0].Length];
        for (int i = 0; i < vectors.Length; i++)
        {
            TensorPrimitives.MultiplyAdd(vectors[i], coefficients[i], sum, sum);
        }

        return sum;
    }

    // This multiplies by the Gram matrix plus the penalty on its diagonal.
    private double[] Multiply(double[] coefficients, double penalty)
    {
        double[] product = _gram is null ? Project(_vectors, Combine(_vectors, coefficients)) : Project(_gram, coefficients);
        TensorPrimitives.MultiplyAdd(coefficients, penalty, product, product);
        return product;
    }
}
