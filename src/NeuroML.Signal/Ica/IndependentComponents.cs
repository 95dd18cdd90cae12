using MathNet.Numerics.LinearAlgebra;

namespace NeuroML.Signal;

/// <summary>A recording's channels as a mixture of independent sources, the strongest first. Safe to share between threads.</summary>
/// <remarks>
/// It works badly on drifting signals, so fit it on a copy that was high-passed at about 1 Hz. Gaussian sources cannot be told apart.
/// </remarks>
public sealed class IndependentComponents
{
    // This limit is for the eigenvalues of the correlation matrix. An average reference or an interpolated channel leaves one of about
    // 1e-14, and storing that in 16 bits makes it about 1e-8.
    private const double LeastEigenvalue = 1e-6;

    // The order of samples means nothing to ICA, so a long recording is thinned to about this many for each weight.
    private const int SamplesPerWeight = 100;
    private const int LeastSamples = 100_000;

    private readonly Matrix<double> _unmixing;
    private readonly Matrix<double> _mixing;

    private IndependentComponents(Matrix<double> unmixing, Matrix<double> mixing, int rank, bool converged)
    {
        _unmixing = unmixing;
        _mixing = mixing;
        Rank = rank;
        Converged = converged;
    }

    /// <summary>The number of components.</summary>
    public int Count => _unmixing.RowCount;

    /// <summary>How many of the channels were independent of the rest.</summary>
    public int Rank { get; }

    /// <summary>False if the solver stopped at its limit of 300 steps. The components are still usable, though less well apart.</summary>
    public bool Converged { get; }

    /// <summary>Reduces channels × time to their rank, and unmixes them. Null if every channel is flat.</summary>
    /// <param name="samples">Channels × time.</param>
    /// <param name="channels">How many channels there are.</param>
    /// <param name="random">Draws the starting rotation.</param>
    /// <param name="method">The solver.</param>
    /// <param name="most">The most components. Only the strongest principal components are then unmixed.</param>
    /// <param name="cancellation">Stops between steps.</param>
    public static IndependentComponents? Fit(
        ReadOnlySpan<float> samples,
        int channels,
        Random random,
        IcaMethod method = IcaMethod.Infomax,
        int most = int.MaxValue,
        CancellationToken cancellation = default
    )
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(most);
        float[] centred = ChannelAlgebra.Centred(Thinned(samples, channels), channels);
        Matrix<double> covariance = ChannelAlgebra.Covariance(centred, channels);

        // Scaling the channels first keeps one wild channel from hiding the rank of the rest. Rounding noise must not be scaled up with
        // them.
        double floor = 1e-10 * covariance.Diagonal().Maximum();
        double[] scales = [.. covariance.Diagonal().Select(variance => variance > floor ? 1 / Math.Sqrt(variance) : 0)];
        var principal = covariance.MapIndexed((i, j, value) => value * scales[i] * scales[j]).Evd(Symmetricity.Symmetric);
        int[] strongest =
        [
            .. Enumerable
                .Range(0, channels)
                .Where(k => principal.EigenValues[k].Real > LeastEigenvalue)
                .OrderByDescending(k => principal.EigenValues[k].Real),
        ];
        int count = Math.Min(most, strongest.Length);
        if (count == 0)
        {
            return null;
        }

        Matrix<double> whitening = Matrix<double>.Build.Dense(
            count,
            channels,
            (k, c) => principal.EigenVectors[c, strongest[k]] * scales[c] / Math.Sqrt(principal.EigenValues[strongest[k]].Real)
        );
        SourceStatistics data = new(ChannelAlgebra.Mix(whitening, centred), count);
        Matrix<double> start = Matrix<double>.Build.Random(count, count, new MathNet.Numerics.Distributions.Normal(random)).QR().Q;
        (Matrix<double> turn, bool converged) =
            method == IcaMethod.Infomax ? IcaSolvers.Picard(data, start, cancellation) : IcaSolvers.FastIca(data, start, cancellation);

        // Each source gets a variance of 1, and the sign that makes its map's largest value positive.
        turn = turn.NormalizeRows(2);
        Matrix<double> unmixing = turn * whitening;
        Matrix<double> mixing = covariance.TransposeAndMultiply(whitening) * turn.Inverse();
        (int Index, int Sign)[] order =
        [
            .. mixing
                .EnumerateColumnsIndexed()
                .OrderByDescending(map => map.Item2.L2Norm())
                .Select(map => (map.Item1, map.Item2[map.Item2.AbsoluteMaximumIndex()] < 0 ? -1 : 1)),
        ];
        return new IndependentComponents(
            Matrix<double>.Build.DenseOfRowVectors(order.Select(source => source.Sign * unmixing.Row(source.Index))),
            Matrix<double>.Build.DenseOfColumnVectors(order.Select(source => source.Sign * mixing.Column(source.Index))),
            strongest.Length,
            converged
        );
    }

    /// <summary>A component's scalp map: its spread in each channel, in µV, with its sign.</summary>
    public double[] Map(int component) => _mixing.Column(component).ToArray();

    /// <summary>The weight of each channel in a component.</summary>
    public double[] Weights(int component) => _unmixing.Row(component).ToArray();

    /// <summary>Maps channels × time, each less its mean, to components × time.</summary>
    public float[] Sources(ReadOnlySpan<float> samples) =>
        ChannelAlgebra.Mix(_unmixing, ChannelAlgebra.Centred(samples, _unmixing.ColumnCount));

    /// <summary>Takes a time course off channels × time, in place, through one component's map. All else stays as it was.</summary>
    public void Subtract(int component, ReadOnlySpan<float> course, Span<float> samples) =>
        ChannelAlgebra.AddMix(-_mixing.SubMatrix(0, _mixing.RowCount, component, 1), course, samples);

    // The step is the golden ratio's, since a whole one could fall in time with mains noise.
    private static ReadOnlySpan<float> Thinned(ReadOnlySpan<float> samples, int channels)
    {
        int length = ChannelRows.Length(samples, channels);
        int kept = (int)Math.Min(length, Math.Max(LeastSamples, (long)SamplesPerWeight * channels * channels));
        if (kept == length)
        {
            return samples;
        }

        int[] picked =
        [
            .. Enumerable.Range(0, kept).Select(i => Math.Min(length - 1, (int)((i + (i * 0.6180339887 % 1)) * length / kept))),
        ];
        float[] thinned = new float[channels * kept];
        for (int i = 0; i < thinned.Length; i++)
        {
            thinned[i] = samples[(i / kept * length) + picked[i % kept]];
        }

        return thinned;
    }
}
