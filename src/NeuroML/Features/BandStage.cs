using NeuroML.Signal;

namespace NeuroML;

/// <summary>A feature stage that works on bands of the spectrum.</summary>
internal abstract record BandStage : SpectralStage
{
    [Option("bands", "Edges in Hz. A band that the rate cannot carry is clipped or dropped, with a notice.")]
    public IReadOnlyList<FrequencyBand> Bands { get; init; } = FrequencyBand.Classical;

    /// <summary>The bands that the stage reads.</summary>
    protected virtual IEnumerable<FrequencyBand> Used => Bands;

    protected internal override string? FindFault() =>
        Bands.Count == 0 ? "`bands` is empty."
        : Bands.FirstOrDefault(band => !(band.LowHz >= 0 && band.LowHz < band.HighHz && double.IsFinite(band.HighHz))) is { } wrong
            ? Say($"the band {wrong.Name} must have 0 ≤ low < high, and is [{wrong.LowHz}, {wrong.HighHz}].")
        : Bands.CountBy(band => band.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice ? $"two bands are named {twice}."
        : null;

    protected static double Power(Spectrum spectrum, FrequencyBand band) => Math.Max(spectrum.Power(band.LowHz, band.HighHz), LeastPower);

    protected sealed override FeaturePlan Plan(SignalLayout input)
    {
        Welch welch = new(input.SampleRate, WindowSeconds);
        double nyquist = input.SampleRate / 2;
        List<FrequencyBand> carried = [];
        List<string> changes = [];
        foreach (FrequencyBand band in Used)
        {
            bool measurable = Spectrum.BinsOf(band.LowHz, band.HighHz, welch.BinHz, welch.Bins).Count >= 2;
            if (band.HighHz > nyquist)
            {
                changes.Add(measurable ? Say($"{band.Name} ends at {nyquist} Hz") : $"{band.Name} is dropped");
            }
            else if (!measurable)
            {
                throw new InvalidInputException(Say($"`{Id}`: the band {band.Name} holds under two bins, which are {welch.BinHz} Hz apart. Widen it, or lengthen `window`."));
            }

            carried.AddRange(measurable ? [band] : []);
        }

        FeaturePlan plan = Plan(input, [.. carried]);
        return changes.Count == 0 || plan.Notice is not null ? plan : plan with { Notice = Say($"at a rate of {input.SampleRate} Hz, {Listed(changes)}.") };
    }

    protected abstract FeaturePlan Plan(SignalLayout input, FrequencyBand[] carried);
}
