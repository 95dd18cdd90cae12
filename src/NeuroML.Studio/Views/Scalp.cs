using System.Numerics;
using NeuroML.Signal;

namespace NeuroML.Studio;

/// <summary>Computes a window's spectra, and maps of their bands.</summary>
internal static class Scalp
{
    private const int DefaultPixels = 64;
    private const double WelchSeconds = 2;
    private const double HighestHz = 70;

    // These stand in for a power of zero under a logarithm and in a ratio. They lie below any real signal, even one in volts.
    private const double LeastPower = 1e-18;
    private const double LeastTotalPower = 1e-30;

    public static TopomapReply Topomap(
        Recording signal,
        WindowQuery window,
        FrequencyBand band,
        MapMethod method,
        bool relative,
        int pixels = DefaultPixels
    )
    {
        Densities spectra = Estimate(signal, window, [.. Enumerable.Range(0, signal.Channels.Count)]);
        float[] values = Array.ConvertAll(spectra.ByChannel, density =>
        {
            Spectrum spectrum = new(density, spectra.BinHz);
            double power = spectrum.Power(band.LowHz, band.HighHz);
            return relative ? (float)(100 * power / Math.Max(LeastTotalPower, spectrum.TotalPower())) : Decibels(power);
        });
        IReadOnlyList<Vector3?> positions = Electrodes.Locate(signal.Channels);
        ScalpImage image = ScalpImage.Draw(positions, values, pixels, method);
        ElectrodeReply[] electrodes = [.. signal.Channels.Select((name, channel) => Electrode(name, positions[channel], values[channel]))];
        return new TopomapReply(relative ? "%" : "dB µV²", image.Radius, image.Rows, electrodes);
    }

    public static SpectrumReply Spectrum(CleanedBlock block, WindowQuery window, string channel)
    {
        Densities cleaned = Estimate(block.Cleaned, window, [block.Cleaned.IndexOf(channel)]);
        Densities raw = Estimate(block.Raw, window, [block.Raw.IndexOf(channel)]);
        double binHz = cleaned.BinHz;
        (int first, int count) = Signal.Spectrum.BinsOf(binHz, HighestHz, binHz, cleaned.ByChannel[0].Length - 1);
        return new SpectrumReply(channel, [.. Enumerable.Range(first, count).Select(bin => bin * binHz)], Levels(cleaned), Levels(raw));

        float[] Levels(Densities spectra) =>
            Array.ConvertAll(spectra.ByChannel[0][first..(first + count)], power => MathF.Round(Decibels(power), 2));
    }

    private static float Decibels(double power) => 10 * (float)Math.Log10(Math.Max(power, LeastPower));

    private static ElectrodeReply Electrode(string name, Vector3? position, float value)
    {
        Vector2? projected = position is { } known ? ScalpMap.Project(known) : null;
        return new ElectrodeReply(name, projected?.X, projected?.Y, value);
    }

    /// <summary>Estimates the spectra of the longest continuous stretch in a window.</summary>
    private static Densities Estimate(Recording signal, WindowQuery window, int[] channels)
    {
        Segment longest = signal.SegmentsBetween(window.Start, window.Stop).DefaultIfEmpty().MaxBy(segment => segment.Length);
        if (longest.Length < 2)
        {
            throw new InvalidInputException(Say($"Nothing was recorded from {window.Start} s to {window.Stop} s."));
        }

        Welch welch = new(signal.SampleRate, WelchSeconds);
        int[] starts = Array.ConvertAll(channels, channel => (channel * signal.Length) + longest.Start);
        float[] densities = new float[channels.Length * welch.Bins];
        welch.Estimate(signal.Samples.Span, starts, longest.Length, densities);
        return new Densities([.. densities.Chunk(welch.Bins)], welch.BinHz);
    }

    private sealed record Densities(float[][] ByChannel, double BinHz);
}
