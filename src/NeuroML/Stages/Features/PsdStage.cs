using NeuroML.Signal;

namespace NeuroML;

[Stage("psd", "The power spectral density in µV²/Hz, one feature for each bin of each channel.")]
internal sealed record PsdStage : SpectralStage
{
    [Option("low", "The lowest frequency in Hz.", Min = 0)]
    public double LowHz { get; init; } = 0.5;

    [Option("high", "The highest frequency in Hz.", Min = 0)]
    public double HighHz { get; init; } = 50;

    [Option("log", "Whether to take the base-10 logarithm. A flat signal then gives −18.")]
    public bool Log { get; init; }

    protected internal override string? FindFault() =>
        LowHz > HighHz ? Say($"`low` ({LowHz} Hz) must not be above `high` ({HighHz} Hz).") : base.FindFault();

    protected override FeaturePlan Plan(SignalLayout input)
    {
        Welch welch = new(input.SampleRate, WindowSeconds);
        (int first, int count) = Spectrum.BinsOf(LowHz, HighHz, welch.BinHz, welch.Bins);
        string family = Log ? "log-psd" : "psd";
        string[] names = [.. Enumerable.Range(first, count).Select(bin => Say($"{family}.{bin * welch.BinHz:0.###}Hz"))];
        FeaturePlan plan = FeaturePlan.PerChannel(input, names, (row, epoch, channel, output) =>
        {
            ReadOnlySpan<float> density = Spectra(row)[epoch, channel].Density.Slice(first, count);
            for (int i = 0; i < count; i++)
            {
                output[i] = Log ? Floors.Log(density[i]) : density[i];
            }
        });

        double nyquist = input.SampleRate / 2;
        if (HighHz > nyquist)
        {
            return plan with { Notice = Say($"at a rate of {input.SampleRate} Hz, the spectrum ends at {nyquist} Hz.") };
        }

        return plan;
    }
}
