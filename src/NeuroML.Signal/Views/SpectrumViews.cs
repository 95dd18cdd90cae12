using MathNet.Numerics.Statistics;

namespace NeuroML.Signal;

/// <summary>The views of a recording that describe its mean spectrum. All logarithms are natural.</summary>
internal static class SpectrumViews
{
    /// <summary>Writes the log power as channels × narrow bands.</summary>
    public static void Absolute(WindowSpectra spectra, Span<float> output)
    {
        int next = 0;
        for (int channel = 0; channel < spectra.Channels; channel++)
        {
            foreach (BinRange band in spectra.Frequencies.NarrowBands)
            {
                output[next++] = (float)spectra.LogPower(channel, band);
            }
        }
    }

    /// <summary>Writes the same, less the log of each channel's mean power. A channel's gain does not change it.</summary>
    public static void Relative(WindowSpectra spectra, Span<float> output)
    {
        Absolute(spectra, output);
        int bands = spectra.Frequencies.NarrowBands.Count;
        for (int channel = 0; channel < spectra.Channels; channel++)
        {
            Span<float> spectrum = output.Slice(channel * bands, bands);
            TensorPrimitives.Subtract(spectrum, (float)spectra.LogPower(channel, spectra.Frequencies.All), spectrum);
        }
    }

    /// <summary>
    /// Writes summaries over the channels: the relative spectrum's mean in each narrow band, then its standard deviation in each, then
    /// how much the log power of each band varies over time, and last the mean log power.
    /// </summary>
    public static void Global(WindowSpectra spectra, Span<float> output)
    {
        int narrowBands = spectra.Frequencies.NarrowBands.Count;
        float[] spectrum = new float[spectra.Channels * narrowBands];
        Relative(spectra, spectrum);
        for (int band = 0; band < narrowBands; band++)
        {
            double[] overChannels = [.. Enumerable.Range(0, spectra.Channels).Select(c => (double)spectrum[(c * narrowBands) + band])];
            output[band] = (float)overChannels.Average();
            output[narrowBands + band] = (float)ArrayStatistics.PopulationStandardDeviation(overChannels);
        }

        for (int band = 0; band < spectra.Frequencies.Bands.Count; band++)
        {
            output[(2 * narrowBands) + band] = (float)
                spectra.BandCourses.Average(channel => ArrayStatistics.PopulationStandardDeviation(channel[band]));
        }

        Absolute(spectra, spectrum);
        output[^1] = (float)(Sums.Of(spectrum) / spectrum.Length);
    }
}
