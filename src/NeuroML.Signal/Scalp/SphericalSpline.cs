using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace NeuroML.Signal;

/// <summary>Estimates the potential at some places on the scalp from that at others. Safe to share between threads.</summary>
/// <remarks>Perrin et al. 1989, with MNE's constants: stiffness 4, 50 Legendre terms and a ridge of 1e-5.</remarks>
public sealed class SphericalSpline
{
    private const int Terms = 50;
    private const double Ridge = 1e-5;

    /// <summary>Solves for the weights once. Positions are directions from the centre of the head; their lengths do not matter.</summary>
    public SphericalSpline(IReadOnlyList<Vector3> known, IReadOnlyList<Vector3> wanted)
        : this(known, wanted, Ridge) { }

    internal SphericalSpline(IReadOnlyList<Vector3> known, IReadOnlyList<Vector3> wanted, double ridge)
    {
        int n = known.Count;
        ArgumentOutOfRangeException.ThrowIfZero(n, nameof(known));

        // The last row and column belong to the constant term.
        double Entry(int i, int j)
        {
            if (i == n || j == n)
            {
                return i == j ? 0 : 1;
            }

            return Kernel(known[i], known[j]) + (i == j ? ridge : 0);
        }

        Matrix<double> system = Matrix<double>.Build.Dense(n + 1, n + 1, Entry);
        Matrix<double> targets = Matrix<double>.Build.Dense(n + 1, wanted.Count, (i, j) => i == n ? 1 : Kernel(known[i], wanted[j]));

        // Without a ridge, two electrodes in one place leave the system singular.
        Weights = (ridge > 0 ? system.Solve(targets) : system.PseudoInverse() * targets).RemoveRow(n);
    }

    /// <summary>Known × wanted.</summary>
    internal Matrix<double> Weights { get; }

    /// <summary>Maps known channels × time to wanted channels × time.</summary>
    public float[] Apply(ReadOnlySpan<float> samples)
    {
        int length = ChannelRows.Length(samples, Weights.RowCount);
        float[] output = new float[Weights.ColumnCount * length];
        double[] sum = new double[length];
        for (int target = 0; target < Weights.ColumnCount; target++)
        {
            Array.Clear(sum);
            for (int source = 0; source < Weights.RowCount; source++)
            {
                double weight = Weights[source, target];
                ReadOnlySpan<float> channel = samples.Slice(source * length, length);
                for (int i = 0; i < channel.Length; i++)
                {
                    sum[i] += weight * channel[i];
                }
            }

            for (int i = 0; i < length; i++)
            {
                output[(target * length) + i] = (float)sum[i];
            }
        }

        return output;
    }

    private static double Kernel(Vector3 a, Vector3 b)
    {
        double cosine = Dot(a, b) / Math.Sqrt(Dot(a, a) * Dot(b, b));
        double before = 1;
        double legendre = cosine;
        double sum = 0;
        for (int n = 1; n <= Terms; n++)
        {
            double square = n * (n + 1.0) * n * (n + 1.0);
            sum += ((2 * n) + 1) * legendre / (square * square);
            (before, legendre) = (legendre, ((((2 * n) + 1) * cosine * legendre) - (n * before)) / (n + 1));
        }

        return sum / (4 * Math.PI);
    }

    private static double Dot(Vector3 a, Vector3 b) => ((double)a.X * b.X) + ((double)a.Y * b.Y) + ((double)a.Z * b.Z);
}
