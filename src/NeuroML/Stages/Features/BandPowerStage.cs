using NeuroML.Signal;

namespace NeuroML;

[Stage("band-power", "Power, its logarithm, relative power and peak frequency in each band of each channel.")]
internal sealed record BandPowerStage : BandStage
{
    private static readonly string[] Names = ["band-power", "log-band-power", "relative-power", "peak-frequency", "log1p-band-power"];

    [Option("measures", "What to measure in each band.", IsMain = true)]
    public IReadOnlyList<BandMeasure> Measures { get; init; } = [BandMeasure.Absolute, BandMeasure.Relative, BandMeasure.Peak];

    protected internal override string? FindFault() => Measures.Count == 0 ? "`measures` is empty." : base.FindFault();

    protected override FeaturePlan Plan(SignalLayout input, FrequencyBand[] carried)
    {
        (BandMeasure Measure, FrequencyBand Band)[] slots = [.. Measures.SelectMany(measure => carried.Select(band => (measure, band)))];
        return FeaturePlan.PerChannel(
            input,
            [.. slots.Select(slot => $"{Names[(int)slot.Measure]}.{slot.Band.Name}")],
            (row, epoch, channel, output) =>
            {
                Spectrum spectrum = Spectra(row)[epoch, channel];
                double total = spectrum.TotalPower();
                for (int i = 0; i < slots.Length; i++)
                {
                    (BandMeasure measure, (double lowHz, double highHz)) = (slots[i].Measure, Own(row, slots[i].Band));
                    output[i] = (float)(
                        measure switch
                        {
                            BandMeasure.Absolute => spectrum.Power(lowHz, highHz),
                            BandMeasure.Log => Floors.Log(spectrum.Power(lowHz, highHz)),
                            BandMeasure.Log1p => Math.Log10(1 + spectrum.Power(lowHz, highHz)),
                            BandMeasure.Relative => total == 0 ? 0 : spectrum.Power(lowHz, highHz) / total,
                            _ => spectrum.PeakHz(lowHz, highHz),
                        }
                    );
                }
            }
        );
    }
}
