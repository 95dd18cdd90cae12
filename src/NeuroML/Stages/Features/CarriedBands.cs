using NeuroML.Signal;

namespace NeuroML;

/// <summary>The bands that a rate can carry, and a notice of those that it cannot.</summary>
internal sealed record CarriedBands(FrequencyBand[] Bands, string? Notice)
{
    public const string Summary =
        "Edges in Hz, or a named set: `classical`, `ten`, `tbi`, `stroke`, `cross-pathology` or `three-views`. "
        + "A band that the rate cannot carry is clipped or dropped, with a notice.";

    /// <summary>Returns what is wrong with a stage's bands, or null if they are valid.</summary>
    public static string? Validate(IReadOnlyList<FrequencyBand> bands)
    {
        if (bands.Count == 0)
        {
            return "`bands` is empty.";
        }

        foreach (FrequencyBand band in bands)
        {
            if (!(band.LowHz >= 0 && band.LowHz < band.HighHz && double.IsFinite(band.HighHz)))
            {
                return Say($"the band {band.Name} must have 0 ≤ low < high, and is [{band.LowHz}, {band.HighHz}].");
            }
        }

        string? repeated = bands.CountBy(band => band.Name).FirstOrDefault(name => name.Value > 1).Key;
        return repeated is null ? null : $"two bands are named {repeated}.";
    }

    /// <summary>Keeps the bands that hold at least two bins of a spectrum with windows of this length.</summary>
    public static CarriedBands Of(IEnumerable<FrequencyBand> bands, double sampleRate, double windowSeconds, string stage)
    {
        int window = Math.Max(2, (int)Math.Round(sampleRate * windowSeconds));
        double nyquist = sampleRate / 2;
        double binHz = sampleRate / window;
        List<FrequencyBand> carried = [];
        List<string> changes = [];
        foreach (FrequencyBand band in bands)
        {
            bool measurable = Spectrum.BinsOf(band.LowHz, band.HighHz, binHz, (window / 2) + 1).Count >= 2;
            if (band.HighHz > nyquist)
            {
                changes.Add(measurable ? Say($"{band.Name} ends at {nyquist} Hz") : $"{band.Name} is dropped");
            }
            else if (!measurable)
            {
                throw new InvalidInputException(
                    Say(
                        $"`{stage}`: the band {band.Name} holds under two bins, which are {binHz} Hz apart. Widen it, or lengthen `window`."
                    )
                );
            }

            if (measurable)
            {
                carried.Add(band);
            }
        }

        return new CarriedBands([.. carried], changes.Count == 0 ? null : Say($"at a rate of {sampleRate} Hz, {Listed(changes)}."));
    }

    /// <summary>Returns the plan with the notice about the bands, unless it has a notice of its own.</summary>
    public FeaturePlan AddNotice(FeaturePlan plan) => plan with { Notice = plan.Notice ?? Notice };
}
