using MathNet.Numerics.LinearAlgebra;

namespace NeuroML.Signal;

/// <summary>Finds the unmixing matrix of whitened signals.</summary>
internal static class IcaSolvers
{
    // Chance alone makes the gradient of 20,000 samples uncertain by 0.007, so going far below that buys nothing.
    private const double GradientTolerance = 1e-3;
    private const double TurnTolerance = 1e-5;
    private const double LeastCurvature = 0.01;
    private const int MostSteps = 300;
    private const int Memory = 7;
    private const int Halvings = 8;

    /// <summary>L-BFGS on relative steps W ← (I + D) W, preconditioned by the Hessian that independent sources would have.</summary>
    public static (Matrix<double> Unmixing, bool Converged) Picard(
        SourceStatistics data,
        Matrix<double> start,
        CancellationToken cancellation
    )
    {
        Matrix<double> identity = Matrix<double>.Build.DenseIdentity(start.RowCount);
        Point point = new(start, data.Measure(start, curvature: true));
        double[] signs = point.Signs();
        List<(Matrix<double> Step, Matrix<double> Change)> memory = [];
        for (int iteration = 0; iteration < MostSteps; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            Matrix<double> gradient = point.Gradient(signs);
            if (gradient.Enumerate().Max(Math.Abs) < GradientTolerance)
            {
                return (point.Unmixing, true);
            }

            Matrix<double> step = -Direction(gradient, point.Curvature(signs), memory);
            Point? next = null;
            for (int halving = 0; halving < Halvings && next is null; halving++)
            {
                Matrix<double> moved = (identity + step) * point.Unmixing;
                Point tried = new(moved, data.Measure(moved, curvature: true));
                (step, next) = tried.Loss(signs) < point.Loss(signs) ? (step, tried) : (step / 2, null);
            }

            if (next is null && memory.Count == 0)
            {
                // Not even the plain step lowers the loss by as much as single precision can show.
                return (point.Unmixing, true);
            }

            // A source that changes its kind changes the loss, and what was learned of the old one no longer holds.
            if (next is null || !next.Signs().SequenceEqual(signs))
            {
                memory.Clear();
            }
            else if (next.Gradient(signs) - gradient is var change && Dot(step, change) > 0)
            {
                memory = [.. memory.TakeLast(Memory - 1), (step, change)];
            }

            point = next ?? point;
            signs = point.Signs();
        }

        return (point.Unmixing, false);
    }

    public static (Matrix<double> Unmixing, bool Converged) FastIca(
        SourceStatistics data,
        Matrix<double> unmixing,
        CancellationToken cancellation
    )
    {
        for (int iteration = 0; iteration < MostSteps; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            SourceStatistics.Means means = data.Measure(unmixing, curvature: false);
            Matrix<double> turn = means.TanhByY - Matrix<double>.Build.DenseOfDiagonalArray(means.Slope);
            turn = ChannelAlgebra.OnEigenvalues(turn.TransposeAndMultiply(turn), value => 1 / Math.Sqrt(Math.Max(value, 1e-30))) * turn;
            unmixing = turn * unmixing;
            if (turn.Diagonal().All(cosine => 1 - Math.Abs(cosine) < TurnTolerance))
            {
                return (unmixing, true);
            }
        }

        return (unmixing, false);
    }

    private static double Dot(Matrix<double> first, Matrix<double> second) =>
        Sums.Dot<double>(first.AsColumnMajorArray(), second.AsColumnMajorArray());

    // The two loops of L-BFGS. Between them, each pair of entries (i, j) and (j, i) has a 2 × 2 system of its own.
    private static Matrix<double> Direction(
        Matrix<double> gradient,
        Matrix<double> h,
        List<(Matrix<double> Step, Matrix<double> Change)> memory
    )
    {
        double[] shares = new double[memory.Count];
        for (int k = memory.Count - 1; k >= 0; k--)
        {
            shares[k] = Dot(memory[k].Step, gradient) / Dot(memory[k].Step, memory[k].Change);
            gradient -= shares[k] * memory[k].Change;
        }

        Matrix<double> direction = gradient.MapIndexed(
            (i, j, value) =>
            {
                double least = (h.At(i, j) + h.At(j, i) - Math.Sqrt(Math.Pow(h.At(i, j) - h.At(j, i), 2) + 4)) / 2;
                double lift = Math.Max(0, LeastCurvature - least);
                double lifted = h.At(i, j) + lift;
                double other = h.At(j, i) + lift;
                return i == j ? value / (1 + h.At(i, i)) : ((other * value) - gradient.At(j, i)) / ((lifted * other) - 1);
            },
            Zeros.Include
        );
        for (int k = 0; k < memory.Count; k++)
        {
            direction += (shares[k] - (Dot(memory[k].Change, direction) / Dot(memory[k].Step, memory[k].Change))) * memory[k].Step;
        }

        return direction;
    }

    /// <summary>
    /// The model at one W. A source's density is exp(−y²/2 − s ln cosh y), with s = 1 for a peaky one and −1 for a flat one.
    /// </summary>
    private sealed class Point(Matrix<double> unmixing, SourceStatistics.Means means)
    {
        // The signals are white, so the sources' covariance needs no pass over them.
        private readonly Matrix<double> _covariance = unmixing.TransposeAndMultiply(unmixing);
        private readonly double _logDeterminant = Math.Log(Math.Abs(unmixing.Determinant()));

        public Matrix<double> Unmixing => unmixing;

        public double[] Signs() => [.. means.Slope.Select((slope, i) => slope * _covariance[i, i] >= means.TanhByY[i, i] ? 1.0 : -1)];

        public double Loss(double[] signs) =>
            signs.Select((sign, i) => (sign * means.LogCosh[i]) + (_covariance[i, i] / 2)).Sum() - _logDeterminant;

        public Matrix<double> Gradient(double[] signs) =>
            means.TanhByY.MapIndexed((i, j, value) => (signs[i] * value) + _covariance.At(i, j) - (i == j ? 1 : 0), Zeros.Include);

        public Matrix<double> Curvature(double[] signs) =>
            means.SlopeBySquare.MapIndexed((i, j, value) => (signs[i] * value) + _covariance.At(j, j), Zeros.Include);
    }
}
