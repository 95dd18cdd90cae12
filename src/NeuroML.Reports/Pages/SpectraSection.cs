using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using NeuroML.Signal;

namespace NeuroML.Reports;

/// <summary>The report's picture of each class's EEG, whatever the model makes of it.</summary>
internal static class SpectraSection
{
    public static Html Of(string heading, ClassSpectra spectra, IReadOnlyList<string> classes) =>
        Section(
            heading,
            Palette.Legend(classes),
            Figure(
                "The mean spectrum of all channels after the signal stages, with the 95% band of the mean over subjects.",
                Charts.Wide("Frequency (Hz)", "Power (dB µV²/Hz)", classes.Select(label => MeanSpectrum(spectra, label)))
            ),
            Maps(spectra, [.. classes.Where(spectra.Subjects.Contains)])
        );

    private static CurvePoint[] MeanSpectrum(ClassSpectra spectra, string label)
    {
        return [.. spectra.Hz.Select(PointAt)];

        CurvePoint PointAt(double hz, int bin)
        {
            double Level(float[] subject) =>
                10.0 * spectra.Layout.Channels.Select((_, c) => subject[(c * spectra.Hz.Length) + bin]).Average();
            double[] levels = [.. spectra.Subjects[label].Select(Level)];
            double mean = levels.Mean();
            double errors = StudentT.InvCDF(0, 1, Math.Max(1, levels.Length - 1), 1 - Estimate.Tail);
            double reach = levels.Length < 2 ? 0 : errors * levels.StandardDeviation() / Math.Sqrt(levels.Length);
            return new CurvePoint(hz, new Estimate(mean, mean - reach, mean + reach));
        }
    }

    private static Html Maps(ClassSpectra spectra, string[] classes)
    {
        ScalpFigure? scalp = ScalpFigure.Of(spectra.Layout.PositionsByName());
        if (scalp is null)
        {
            return None;
        }

        List<string> headings = [""];
        List<object>[] rows = [.. classes.Select(label => new List<object> { label })];
        List<object> scales = [""];
        foreach (FrequencyBand band in FrequencyBand.Classical.Where(band => band.LowHz < spectra.Hz[^1]))
        {
            Dictionary<string, double>[] levels = Array.ConvertAll(classes, label => BandPower(spectra, label, band));
            ScalpFigure.Scale scale = ScalpFigure.Scale.Spanning(levels.SelectMany(ofClass => ofClass.Values));
            headings.Add(Say($"{band.Name} {Math.Max(band.LowHz, spectra.Hz[0])}–{Math.Min(band.HighHz, spectra.Hz[^1])} Hz"));
            scales.Add(scale.Bar("0.0"));
            foreach ((int k, string label) in classes.Index())
            {
                rows[k].Add(scalp.Draw($"{band.Name} power of {label}", levels[k], scale));
            }
        }

        return Figure(
            "Band power in dB µV², as the mean over subjects. The nose is at the top, and left is on the left. "
                + "The rows share each band's scale.",
            Grid(headings, [.. rows, scales], "maps")
        );
    }

    /// <summary>Returns each channel's power in a band, in decibels, as the mean over a class's subjects.</summary>
    private static Dictionary<string, double> BandPower(ClassSpectra spectra, string label, FrequencyBand band)
    {
        int bins = spectra.Hz.Length;
        double binHz = spectra.Hz[1] - spectra.Hz[0];
        float[] belowFirstBin = new float[(int)Math.Round(spectra.Hz[0] / binHz)];
        return spectra
            .Layout.Channels.Index()
            .ToDictionary(channel => channel.Item, channel => spectra.Subjects[label].Average(subject => Decibels(subject, channel.Index)));

        double Decibels(float[] subject, int channel)
        {
            float[] density = [.. belowFirstBin, .. subject.Skip(channel * bins).Take(bins).Select(level => MathF.Pow(10, level))];
            return 10 * Floors.Log(new Spectrum(density, binHz).Power(Math.Max(band.LowHz, spectra.Hz[0]), band.HighHz));
        }
    }
}
