using System.Numerics.Tensors;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using NeuroML.Signal;

namespace NeuroML;

/// <summary>
/// Weighted ridge regression in its dual form, for a few hundred rows. One eigendecomposition gives the fit at every penalty, each
/// penalty's marginal likelihood, and the scores with each subject left out (Rasmussen and Williams 2006, chapter 5).
/// </summary>
/// <remarks>
/// The penalty is not chosen. The fits are averaged by their marginal likelihood. A constant feature gives the intercept.
/// </remarks>
internal static class KernelRidge
{
    // A scaled row has a length of about 1, so the highest nearly ignores the rows. Below the lowest, a fit leans on faint patterns
    // that other equipment does not reproduce.
    private static readonly double[] Penalties = Generate.LogSpaced(12, Math.Log10(0.15), Math.Log10(30));

    public static RidgeFit Fit(TrainingSet data, ViewScaler scaler)
    {
        // Multiplying each row and its targets by the root of its weight makes the problem an unweighted one.
        float[][] rows = Array.ConvertAll(data.Rows, row => scaler.Apply(row));
        double[] roots = Array.ConvertAll(data.Weights, weight => Math.Sqrt(weight));
        double[] means = data.MeanTargets();
        Matrix<double> targets = Matrix<double>.Build.Dense(
            data.Count,
            data.ScoreCount,
            (row, k) => roots[row] * (data.TargetOf(row, k) - means[k])
        );

        Evd<double> decomposition = Kernel(rows, roots).Evd(Symmetricity.Symmetric);
        double[] eigenvalues = [.. decomposition.EigenValues.Select(value => Math.Max(0, value.Real))];
        Matrix<double> eigenvectors = decomposition.EigenVectors;
        Matrix<double> projected = eigenvectors.TransposeThisAndMultiply(targets);

        // Several rows of one subject and class say little more than one, so the penalties grow with their number.
        double rowsForEach = (double)data.Count / data.Subjects.Zip(data.Labels).Distinct().Count();
        double[] inverseEigenvalues = AverageOverPenalties([.. Penalties.Select(penalty => rowsForEach * penalty)], eigenvalues, projected);
        Matrix<double> dual = eigenvectors * projected.MapIndexed((component, _, value) => value * inverseEigenvalues[component]);

        float[][] weights = [.. means.Select(_ => new float[data.Width])];
        double[] intercepts = [.. means];
        for (int row = 0; row < data.Count; row++)
        {
            for (int k = 0; k < data.ScoreCount; k++)
            {
                double coefficient = roots[row] * dual[row, k];
                TensorPrimitives.MultiplyAdd(rows[row], (float)coefficient, weights[k], weights[k]);
                intercepts[k] += coefficient;
            }
        }

        return new RidgeFit(weights, intercepts, [.. LeaveSubjectsOut(data, eigenvectors.ToRowArrays(), inverseEigenvalues, dual)]);
    }

    private static Matrix<double> Kernel(float[][] rows, double[] roots)
    {
        // A block of rows stays in the processor's cache while all the earlier rows pass by.
        const int Block = 8;
        Matrix<double> kernel = Matrix<double>.Build.Dense(rows.Length, rows.Length);
        for (int first = 0; first < rows.Length; first += Block)
        {
            Compute.Current.Cancellation.ThrowIfCancellationRequested();
            int end = Math.Min(first + Block, rows.Length);
            for (int j = 0; j < end; j++)
            {
                for (int i = Math.Max(first, j); i < end; i++)
                {
                    kernel[i, j] = kernel[j, i] = roots[i] * roots[j] * (1.0 + Sums.Dot<float>(rows[i], rows[j]));
                }
            }
        }

        return kernel;
    }

    // This gives the mean of 1 / (eigenvalue + penalty), with each penalty weighted by its marginal likelihood.
    private static double[] AverageOverPenalties(double[] penalties, double[] eigenvalues, Matrix<double> projected)
    {
        double[] energies = [.. projected.EnumerateRows().Select(component => component.DotProduct(component))];
        int independentTargets = Math.Max(1, projected.ColumnCount - 1);
        float[] posterior = ScoreColumns.Softmax(
            Array.ConvertAll(
                penalties,
                penalty =>
                {
                    double misfit = energies.Zip(eigenvalues, (energy, eigenvalue) => energy / (eigenvalue + penalty)).Sum();
                    double logDeterminant = eigenvalues.Sum(eigenvalue => Math.Log(eigenvalue + penalty));
                    return -independentTargets * ((eigenvalues.Length * Math.Log(misfit)) + logDeterminant) / 2;
                }
            )
        );
        return Array.ConvertAll(
            eigenvalues,
            eigenvalue => penalties.Zip(posterior, (penalty, share) => share / (eigenvalue + penalty)).Sum()
        );
    }

    // The residuals of a left-out block of rows solve (that block of the inverse kernel) × residuals = (its dual coefficients).
    private static IEnumerable<RidgeFit.HeldOutRow> LeaveSubjectsOut(
        TrainingSet data,
        double[][] eigenvectorRows,
        double[] inverseEigenvalues,
        Matrix<double> dual
    )
    {
        foreach (string subject in data.Subjects.Distinct())
        {
            // Synthetic rows that draw on the subject are left out with it, and are not scored.
            int[] block =
            [
                .. Enumerable.Range(0, data.Count).Where(row => data.Subjects[row] == subject || data.Partners?[row] == subject),
            ];
            double[][] weighted = Array.ConvertAll(block, row => eigenvectorRows[row].Zip(inverseEigenvalues, (a, b) => a * b).ToArray());
            Matrix<double> residuals = Matrix<double>
                .Build.Dense(block.Length, block.Length, (i, j) => Sums.Dot<double>(weighted[i], eigenvectorRows[block[j]]))
                .Solve(Matrix<double>.Build.Dense(block.Length, data.ScoreCount, (i, k) => dual[block[i], k]));
            foreach ((int i, int row) in block.Index().Where(member => data.Partners?[member.Item] is null))
            {
                double root = Math.Sqrt(data.Weights[row]);
                double[] scores =
                [
                    .. residuals.Row(i).Select((residual, k) => data.TargetOf(row, k) - (residual / root)),
                ];
                yield return new RidgeFit.HeldOutRow(scores, data.Labels[row], data.Weights[row]);
            }
        }
    }
}
