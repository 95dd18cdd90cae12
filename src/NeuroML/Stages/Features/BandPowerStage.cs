using NeuroML.Signal;

namespace NeuroML;

[Stage("band-power", "Power, its logarithm, relative power and peak frequency in each band of each channel.")]
internal sealed record BandPowerStage : BandStage
{
    [Option("measures", "What to measure in each band.", IsMain = true)]
    public IReadOnlyList<BandMeasure> Measures { get; init; } = [BandMeasure.Absolute, BandMeasure.Relative, BandMeasure.Peak];

    protected internal override string? FindFault() => Measures.Count == 0 ? "`measures` is empty." : base.FindFault();

    protected override FeaturePlan Plan(SignalLayout input, FrequencyBand[] carried)
    {
        (BandMeasure Measure, FrequencyBand Band)[] slots = [.. Measures.SelectMany(measure => carried.Select(band => (measure, band)))];
        string[] names = [.. slots.Select(slot => $"{FamilyOf(slot.Measure)}.{slot.Band.Name}")];
        return FeaturePlan.PerChannel(input, names, (row, epoch, channel, output) =>
        {
            Spectrum spectrum = Spectra(row)[epoch, channel];
            double totalPower = spectrum.TotalPower();
            for (int i = 0; i < slots.Length; i++)
            {
                (double lowHz, double highHz) = EdgesFor(row, slots[i].Band);
                output[i] = (float)Measure(slots[i].Measure, spectrum, lowHz, highHz, totalPower);
            }
        });
    }

    private static string FamilyOf(BandMeasure measure) =>
        measure switch
        {
            BandMeasure.Absolute => "band-power",
            BandMeasure.Log => "log-band-power",
            BandMeasure.Log1p => "log1p-band-power",
            BandMeasure.Relative => "relative-power",
            _ => "peak-frequency",
        };

    private static double Measure(BandMeasure measure, Spectrum spectrum, double lowHz, double highHz, double totalPower) =>
        measure switch
        {
            BandMeasure.Absolute => spectrum.Power(lowHz, highHz),
            BandMeasure.Log => Floors.Log(spectrum.Power(lowHz, highHz)),
            BandMeasure.Log1p => Math.Log10(1 + spectrum.Power(lowHz, highHz)),
            BandMeasure.Relative => totalPower == 0 ? 0 : spectrum.Power(lowHz, highHz) / totalPower,
            _ => spectrum.PeakHz(lowHz, highHz),
        };
}
