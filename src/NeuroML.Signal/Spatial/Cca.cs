using MathNet.Numerics.LinearAlgebra;

namespace NeuroML.Signal;

/// <summary>Canonical correlation analysis: the pairs of directions in two views of the same rows that go together best.</summary>
/// <param name="First">Projects a row of the first view.</param>
/// <param name="Second">Projects a row of the second.</param>
/// <param name="Correlations">The correlation of each pair on the training rows, from the highest. A ridge lowers them.</param>
/// <remarks>
/// Hotelling 1936; with a kernel, Hardoon, Szedmak and Shawe-Taylor 2004. With more columns than rows and no ridge, every correlation is 1.
/// </remarks>
internal sealed record Cca(CcaView First, CcaView Second, IReadOnlyList<double> Correlations)
{
    /// <summary>Fits it. There are no more pairs than either view's rank.</summary>
    /// <param name="first">Standardised rows.</param>
    /// <param name="second">The second view's standardised rows, one for each of the first's.</param>
    /// <param name="components">The most pairs.</param>
    /// <param name="ridge">Added to the diagonal of each view's covariance.</param>
    /// <param name="radial">Whether to use the kernel exp(−|x − y|² / columns) in place of the plain product.</param>
    public static Cca Fit(IReadOnlyList<float[]> first, IReadOnlyList<float[]> second, int components, double ridge, bool radial)
    {
        Basis x = new(first, ridge, radial);
        Basis y = new(second, ridge, radial);
        int count = Math.Min(components, Math.Min(x.Scores.ColumnCount, y.Scores.ColumnCount));
        var pairs = x.Scores.TransposeThisAndMultiply(y.Scores).Svd();
        return new Cca(x.View(pairs.U, count), y.View(pairs.VT.Transpose(), count), [.. pairs.S.Take(count)]);
    }

    // A view's principal components, each scaled by how much of it the ridge lets through.
    private sealed class Basis
    {
        private readonly Matrix<double> _weights;
        private readonly double[] _centre;
        private readonly float[] _anchors;

        public Basis(IReadOnlyList<float[]> rows, double ridge, bool radial)
        {
            int n = rows.Count;
            _anchors = radial ? [.. rows.SelectMany(row => row)] : [];
            Matrix<double> data = Matrix<double>.Build.DenseOfRowArrays(rows.Select(row => CcaView.Lift(row, _anchors)));
            _centre = [.. data.ColumnSums() / n];
            data = data.MapIndexed((_, column, value) => value - _centre[column], Zeros.Include);
            double[] levels = [.. data.RowSums() / n];
            bool dual = radial || data.ColumnCount > n;
            Matrix<double> Products() => dual ? data.TransposeAndMultiply(data) : data.TransposeThisAndMultiply(data);
            Matrix<double> gram = radial ? data.MapIndexed((row, _, value) => value - levels[row], Zeros.Include) : Products();
            var parts = gram.Evd(Symmetricity.Symmetric);
            double[] values = [.. parts.EigenValues.Select(value => value.Real)];
            int[] kept = [.. Enumerable.Range(0, values.Length).Where(k => values[k] > 1e-9 * values.Max() && values[k] > 1e-12)];

            double Scale(double eigenvalue) => Math.Sqrt((eigenvalue + (n * ridge)) * (dual ? eigenvalue : 1));

            // A view in which nothing varies has one direction, of zeros.
            Matrix<double> vectors = Matrix<double>.Build.Dense(
                values.Length,
                Math.Max(1, kept.Length),
                (i, k) => kept.Length == 0 ? 0 : parts.EigenVectors[i, kept[k]] / Scale(values[kept[k]])
            );
            _weights = dual && !radial ? data.TransposeThisAndMultiply(vectors) : vectors;
            Scores = data * _weights;
        }

        public Matrix<double> Scores { get; }

        public CcaView View(Matrix<double> directions, int count)
        {
            Matrix<double> weights = _weights * directions.SubMatrix(0, directions.RowCount, 0, count) * Math.Sqrt(Scores.RowCount);
            return new CcaView(_anchors, _centre, weights.ToColumnMajorArray());
        }
    }
}
