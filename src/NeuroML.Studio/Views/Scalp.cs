using System.Numerics;
using NeuroML.Signal;

namespace NeuroML.Studio;

/// <summary>A window's spectra, and maps of them.</summary>
internal static class Scalp
{
    private const int Pixels = 64;
    private const int FewestPlaces = 4;
    private const double WindowSeconds = 2;
    private const double HighestHz = 70;

    private static readonly Memo Maps = new(32 << 20);

    /// <summary>One value for each channel. There are no rows if too few have a place.</summary>
    public static (float?[][] Rows, double Radius) Draw(SignalLayout layout, float[] values, int size, MapMethod method)
    {
        (Vector3 Place, float Value)[] placed =
        [
            .. layout.Positions.Zip(values).Where(own => own.First is not null).Select(own => (own.First!.Value, own.Second)),
        ];
        if (placed.Length < FewestPlaces)
        {
            return ([], 1);
        }

        Vector3[] places = [.. placed.Select(own => own.Place)];
        ScalpMap map = Maps.Get(
            Say($"{size} {method} {string.Join(' ', places)}"),
            () => new ScalpMap(places, size, method),
            _ => 4L * size * size * places.Length
        );
        float[] pixels = new float[size * size];
        map.Render([.. placed.Select(own => own.Value)], pixels);
        return (
            [
                .. pixels
                    .Chunk(size)
                    .Select((row, r) => row.Select((value, c) => map.IsInside(r, c) ? MathF.Round(value, 3) : (float?)null).ToArray()),
            ],
            map.Radius
        );
    }

    public static TopomapReply Topomap(CleanedBlock block, WindowQuery window, FrequencyBand band, MapMethod method, bool relative)
    {
        (float[][] spectra, double binHz) = Spectra(block.Cleaned, window, [.. block.Cleaned.Channels.Select((_, c) => c)]);
        float[] values = Array.ConvertAll(spectra, density =>
        {
            Spectrum spectrum = new(density, binHz);
            double power = spectrum.Power(band.LowHz, band.HighHz);
            return relative ? (float)(100 * power / Math.Max(1e-30, spectrum.TotalPower())) : 10 * Floors.Log(power);
        });
        (float?[][] rows, double radius) = Draw(block.Layout, values, Pixels, method);
        return new(
            relative ? "%" : "dB µV²",
            radius,
            rows,
            [
                .. block.Layout.Channels.Select(
                    (name, c) =>
                        block.Layout.Positions[c] is { } place
                            ? new ElectrodeReply(name, ScalpMap.Project(place).X, ScalpMap.Project(place).Y, values[c])
                            : new(name, null, null, values[c])
                ),
            ]
        );
    }

    public static SpectrumReply Spectrum(CleanedBlock block, WindowQuery window, string channel)
    {
        (float[][] cleaned, double binHz) = Spectra(block.Cleaned, window, [CleanedBlock.IndexOf(block.Cleaned, channel)]);
        (int first, int count) = Signal.Spectrum.BinsOf(binHz, HighestHz, binHz, cleaned[0].Length - 1);
        return new(
            channel,
            [.. Enumerable.Range(first, count).Select(bin => bin * binHz)],
            Levels(cleaned[0]),
            Levels(Spectra(block.Raw, window, [CleanedBlock.IndexOf(block.Raw, channel)]).Density[0])
        );

        float[] Levels(float[] density) =>
            Array.ConvertAll(density[first..(first + count)], power => MathF.Round(10 * Floors.Log(power), 2));
    }

    private static (float[][] Density, double BinHz) Spectra(Recording signal, WindowQuery window, int[] channels)
    {
        ((int start, int length), Welch welch) = (
            CleanedBlock.Longest(signal, window.Start, window.Seconds),
            new(signal.SampleRate, WindowSeconds)
        );
        float[] density =
            length > 1
                ? new float[channels.Length * welch.Bins]
                : throw new InvalidInputException(Say($"Nothing was recorded from {window.Start} s to {window.Start + window.Seconds} s."));
        welch.Estimate(signal.Samples.Span, Array.ConvertAll(channels, c => (c * signal.Length) + start), length, density);
        return ([.. density.Chunk(welch.Bins)], welch.BinHz);
    }
}
