namespace NeuroML.Signal;

/// <summary>
/// The Fourier coefficients of a recording in Hann windows of 2 s that overlap by half, less the windows in which some channel is far
/// louder than usual, or all are flat. The views of a recording are computed from them.
/// </summary>
/// <remarks>No window crosses a pause. Windows that must be shorter than 2 s are padded with zeros, so the bins never change.</remarks>
internal sealed class WindowSpectra
{
    /// <summary>Stands in for a power of zero under a logarithm. It lies below any real signal's, even one in volts.</summary>
    public const double LeastPower = 1e-20;

    // A window is dropped when a channel has over this many times its median power, but at least half of the windows stay.
    private const double LoudRatio = 4;

    // A window is flat when every channel has less than this share of its median power. Even suppressed EEG has more.
    private const double FlatRatio = 1e-3;

    // Half an hour settles every view. A longer recording is sampled in runs, which keep neighbouring windows together.
    private const int MostWindows = 1800;
    private const int WindowsInRun = 60;

    // Each channel's coefficients are bins × windows, so that a band is one contiguous span.
    private readonly float[][] _real;
    private readonly float[][] _imaginary;
    private double[][][]? _bandCourses;

    /// <param name="samples">Channels × time.</param>
    /// <param name="channels">The number of channels.</param>
    /// <param name="stretches">The continuous stretches of each channel to use.</param>
    /// <param name="windowLength">The samples in a window: at least 2, at most those of 2 s, and no more than some stretch has.</param>
    /// <param name="frequencies">The bins to keep, of which there must be at least one.</param>
    public WindowSpectra(ReadOnlySpan<float> samples, int channels, Range[] stretches, int windowLength, ViewFrequencies frequencies)
    {
        Frequencies = frequencies;
        int length = ChannelRows.Length(samples, channels);
        int[] starts = WindowStarts(stretches, windowLength);
        Windows = starts.Length;

        Welch welch = new(frequencies.SampleRate, ViewFrequencies.WindowSeconds);
        int firstBin = (int)(ViewFrequencies.LowHz * ViewFrequencies.WindowSeconds);
        _real = new float[channels][];
        _imaginary = new float[channels][];
        for (int channel = 0; channel < channels; channel++)
        {
            _real[channel] = new float[frequencies.All.Count * Windows];
            _imaginary[channel] = new float[frequencies.All.Count * Windows];
            welch.Transform(samples.Slice(channel * length, length), starts, windowLength, firstBin, _real[channel], _imaginary[channel]);
        }

        int[] ordinary = FindOrdinaryWindows();
        if (ordinary.Length < Windows)
        {
            Array.ForEach([.. _real, .. _imaginary], coefficients => KeepWindows(coefficients, ordinary));
        }

        DroppedWindows = Windows - ordinary.Length;
        Windows = ordinary.Length;
    }

    public ViewFrequencies Frequencies { get; }

    public int Channels => _real.Length;

    /// <summary>The number of windows that were kept.</summary>
    public int Windows { get; }

    public int DroppedWindows { get; }

    /// <summary>The log power of each band in each window, as channels × bands × windows.</summary>
    public double[][][] BandCourses =>
        _bandCourses ??= [
            .. Enumerable.Range(0, Channels).Select(channel => Frequencies.Bands.Select(band => LogPowerByWindow(channel, band)).ToArray()),
        ];

    /// <summary>The natural logarithm of a channel's mean power spectral density in a band.</summary>
    public double LogPower(int channel, BinRange band) => Math.Log(CoSpectrum(channel, channel, band) + LeastPower);

    /// <summary>The real part of two channels' mean cross-spectral density in a band.</summary>
    public double CoSpectrum(int first, int second, BinRange band)
    {
        double real = Sums.Dot(Slice(_real[first], band), Slice(_real[second], band));
        double imaginary = Sums.Dot(Slice(_imaginary[first], band), Slice(_imaginary[second], band));
        return (real + imaginary) / (band.Count * Windows);
    }

    /// <summary>Its imaginary part, which is positive when the first channel leads.</summary>
    public double QuadratureSpectrum(int first, int second, BinRange band)
    {
        double leading = Sums.Dot(Slice(_imaginary[first], band), Slice(_real[second], band));
        double lagging = Sums.Dot(Slice(_real[first], band), Slice(_imaginary[second], band));
        return (leading - lagging) / (band.Count * Windows);
    }

    private static int[] WindowStarts(Range[] stretches, int windowLength)
    {
        List<int> starts = [];
        foreach (Range stretch in stretches)
        {
            for (int start = stretch.Start.Value; start + windowLength <= stretch.End.Value; start += windowLength / 2)
            {
                starts.Add(start);
            }
        }

        if (starts.Count <= MostWindows)
        {
            return [.. starts];
        }

        const int Runs = MostWindows / WindowsInRun;
        return [.. Enumerable.Range(0, Runs).SelectMany(run => starts.GetRange((int)((long)run * starts.Count / Runs), WindowsInRun))];
    }

    private ReadOnlySpan<float> Slice(float[] coefficients, BinRange band) =>
        coefficients.AsSpan(band.First * Windows, band.Count * Windows);

    private double[] LogPowerByWindow(int channel, BinRange band)
    {
        float[] power = new float[Windows];
        for (int bin = band.First; bin < band.First + band.Count; bin++)
        {
            ReadOnlySpan<float> real = _real[channel].AsSpan(bin * Windows, Windows);
            ReadOnlySpan<float> imaginary = _imaginary[channel].AsSpan(bin * Windows, Windows);
            TensorPrimitives.MultiplyAdd(real, real, power, power);
            TensorPrimitives.MultiplyAdd(imaginary, imaginary, power, power);
        }

        return Array.ConvertAll(power, sum => Math.Log(((double)sum / band.Count) + LeastPower));
    }

    private int[] FindOrdinaryWindows()
    {
        // A window's excess is the log ratio to the median in the channel where that is highest.
        double[] excess = [.. Enumerable.Repeat(double.NegativeInfinity, Windows)];
        for (int channel = 0; channel < Channels; channel++)
        {
            double[] levels = LogPowerByWindow(channel, Frequencies.All);
            TensorPrimitives.Subtract(levels, MathNet.Numerics.Statistics.Statistics.Median(levels), levels);
            TensorPrimitives.Max(excess, levels, excess);
        }

        // The comparison is negated so that a signal that overflows keeps its windows, and is refused for its features.
        double limit = Math.Max(Math.Log(LoudRatio), MathNet.Numerics.Statistics.Statistics.Median(excess));
        return [.. Enumerable.Range(0, Windows).Where(window => !(excess[window] > limit || excess[window] < Math.Log(FlatRatio)))];
    }

    private void KeepWindows(float[] coefficients, int[] kept)
    {
        int next = 0;
        for (int bin = 0; bin < Frequencies.All.Count; bin++)
        {
            foreach (int window in kept)
            {
                coefficients[next++] = coefficients[(bin * Windows) + window];
            }
        }
    }
}
