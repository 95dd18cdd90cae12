using MathNet.Numerics.LinearAlgebra;

namespace NeuroML.Signal;

/// <summary>The views of a recording that come from the cross-spectra of some channels. Each is written as bands × pairs.</summary>
internal static class CrossSpectrumViews
{
    // Moving this share toward a multiple of the identity restores the rank that a reference or ICA has removed.
    private const double Shrinkage = 0.05;

    /// <summary>Writes the upper triangle of the matrix logarithm of each band's covariance (Arsigny et al. 2007).</summary>
    /// <remarks>This is the tangent space at the identity, so it needs nothing from other recordings.</remarks>
    public static void LogCovariance(WindowSpectra spectra, int[] channels, Span<float> output)
    {
        int count = channels.Length;
        int triangle = count * (count + 1) / 2;
        foreach ((int index, BinRange band) in spectra.Frequencies.Bands.Index())
        {
            Matrix<double> covariance = Matrix<double>.Build.Dense(count, count);
            for (int i = 0; i < count; i++)
            {
                for (int j = i; j < count; j++)
                {
                    covariance[i, j] = covariance[j, i] = (1 - Shrinkage) * spectra.CoSpectrum(channels[i], channels[j], band);
                }
            }

            double ridge = (Shrinkage / (1 - Shrinkage) * covariance.Trace() / count) + WindowSpectra.LeastPower;
            if (!double.IsFinite(ridge))
            {
                output.Fill(float.NaN);
                return;
            }

            covariance.SetDiagonal(covariance.Diagonal() + ridge);
            Covariances.Pack(ChannelAlgebra.OnEigenvalues(covariance, Math.Log), 1, output.Slice(index * triangle, triangle));
        }
    }

    /// <summary>Subtracts from bands × pairs each pair's mean over the bands.</summary>
    /// <remarks>What all bands have in common comes largely from the head, the electrodes and the amplifier.</remarks>
    public static void CentreOverBands(Span<float> values, int bands)
    {
        float[] mean = new float[values.Length / bands];
        for (int band = 0; band < bands; band++)
        {
            TensorPrimitives.MultiplyAdd(values.Slice(band * mean.Length, mean.Length), 1f / bands, mean, mean);
        }

        for (int band = 0; band < bands; band++)
        {
            Span<float> pairs = values.Slice(band * mean.Length, mean.Length);
            TensorPrimitives.Subtract(pairs, mean, pairs);
        }
    }

    /// <summary>Writes the magnitude of each pair's coherency, or its imaginary part (Nolte et al. 2004). A flat channel gives 0.</summary>
    public static void Coherency(WindowSpectra spectra, int[] channels, bool imaginaryOnly, Span<float> output)
    {
        int next = 0;
        foreach (BinRange band in spectra.Frequencies.Bands)
        {
            double[] amplitudes = Array.ConvertAll(channels, channel => Math.Exp(spectra.LogPower(channel, band) / 2));
            for (int i = 0; i < channels.Length; i++)
            {
                for (int j = i + 1; j < channels.Length; j++)
                {
                    double quadrature = spectra.QuadratureSpectrum(channels[i], channels[j], band);
                    double part = imaginaryOnly ? quadrature : double.Hypot(quadrature, spectra.CoSpectrum(channels[i], channels[j], band));
                    output[next++] = (float)(part / (amplitudes[i] * amplitudes[j]));
                }
            }
        }
    }
}
