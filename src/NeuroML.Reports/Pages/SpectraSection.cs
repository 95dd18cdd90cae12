using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using NeuroML.Signal;

namespace NeuroML.Reports;

/// <summary>The report's picture of each class's EEG, whatever the model makes of it.</summary>
internal static class SpectraSection
{
    public static Html Of(ClassSpectra spectra, IReadOnlyList<string> classes)
    {
        int bins = spectra.Hz.Length;
        IReadOnlyList<string> channels = spectra.Layout.Channels;
        string[] present = [.. classes.Where(spectra.Subjects.Contains)];
        FrequencyBand[] bands = [.. FrequencyBand.Classical.Where(band => band.LowHz < spectra.Hz[^1])];
        ScalpFigure? scalp = ScalpFigure.Of(
            channels
                .Zip(spectra.Layout.Positions)
                .Where(own => own.Second is not null)
                .Select(own => KeyValuePair.Create(own.First, own.Second!.Value))
        );
        Dictionary<string, double>[][] levels =
        [
            .. present.Select(label =>
                Array.ConvertAll(bands, band =>
                    channels
                        .Index()
                        .ToDictionary(
                            channel => channel.Item,
                            channel =>
                                spectra.Subjects[label].Average(subject => Decibels(subject.AsSpan(channel.Index * bins, bins), band))
                        )
                )
            ),
        ];
        ScalpFigure.Scale[] scales = [.. bands.Select((_, b) => ScalpFigure.Scale.Spanning(levels.SelectMany(own => own[b].Values)))];
        return Section(
            "The EEG of each class",
            Palette.Legend(classes),
            Figure(
                "The mean spectrum of all channels after the signal stages, with the 95% band of the mean over subjects.",
                Charts.Wide("Frequency (Hz)", "Power (dB µV²/Hz)", classes.Select(Curve))
            ),
            scalp is null
                ? None
                : Figure(
                    "Band power in dB µV², as the mean over subjects. The nose is at the top, and left is on the left. "
                        + "The classes share each band's scale.",
                    Grid(
                        [
                            "",
                            .. bands.Select(band =>
                                Say($"{band.Name} {Math.Max(band.LowHz, spectra.Hz[0])}–{Math.Min(band.HighHz, spectra.Hz[^1])} Hz")
                            ),
                        ],
                        [
                            .. present.Select(
                                (label, k) =>
                                    bands
                                        .Select((band, b) => (object)scalp.Draw($"{band.Name} power of {label}", levels[k][b], scales[b]))
                                        .Prepend(label)
                            ),
                            ["", .. scales.Select(scale => scale.Bar("0.0"))],
                        ],
                        "maps"
                    )
                )
        );

        double Decibels(ReadOnlySpan<float> logs, FrequencyBand band)
        {
            double binHz = spectra.Hz[1] - spectra.Hz[0];
            float[] density =
            [
                .. new float[(int)Math.Round(spectra.Hz[0] / binHz)],
                .. logs.ToArray().Select(level => MathF.Pow(10, level)),
            ];
            return 10 * Floors.Log(new Spectrum(density, binHz).Power(Math.Max(band.LowHz, spectra.Hz[0]), band.HighHz));
        }

        IReadOnlyList<CurvePoint> Curve(string label) =>
            [
                .. spectra.Hz.Select(
                    (hz, bin) =>
                    {
                        double[] own =
                        [
                            .. spectra
                                .Subjects[label]
                                .Select(subject => 10.0 * channels.Select((_, c) => subject[(c * bins) + bin]).Average()),
                        ];
                        double mean = own.Mean();
                        double errors = StudentT.InvCDF(0, 1, Math.Max(1, own.Length - 1), 1 - Estimate.Tail);
                        double reach = own.Length < 2 ? 0 : errors * own.StandardDeviation() / Math.Sqrt(own.Length);
                        return new CurvePoint(hz, new(mean, mean - reach, mean + reach));
                    }
                ),
            ];
    }
}
