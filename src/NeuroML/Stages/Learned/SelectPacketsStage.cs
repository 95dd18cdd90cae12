using System.Globalization;
using System.Text.RegularExpressions;

namespace NeuroML;

/// <summary>It goes band by band, since gamma holds only a few percent of all the energy and would otherwise be thrown away.</summary>
[Stage(
    "select-packets",
    "Keeps wavelet packets, the lowest in entropy first, until they hold most of each band's energy in the training fold. "
        + "Other features stay."
)]
internal sealed partial record SelectPacketsStage : LearnedStage
{
    [Option("energy", "The share of each band's energy to keep.", Min = 0.01, Max = 1, IsMain = true)]
    public double Energy { get; init; } = 0.95;

    [Option("bands", "Edges in Hz, or a named set. A packet in none of them is dropped.")]
    public IReadOnlyList<FrequencyBand> Bands { get; init; } = FrequencyBand.Classical;

    protected internal override string? FindFault() => CarriedBands.Validate(Bands);

    protected override void Learn(Example[] examples, string[] slots, BinaryWriter state)
    {
        TimeSteps steps = new(slots);
        Match[] measures = Array.ConvertAll(steps.Names, name => PacketName().Match(name));
        Match[] names = Array.ConvertAll(steps.Measure, measure => measures[measure]);
        float[][] epochs = [.. examples.SelectMany(example => example.Epochs)];
        Packet[] packets =
        [
            .. Enumerable
                .Range(0, slots.Length)
                .Where(f => names[f].Success)
                .GroupBy(f => names[f].Groups["packet"].Value)
                .Select(packetSlots => new Packet(
                    [.. packetSlots],
                    double.Parse(names[packetSlots.First()].Groups["low"].Value, CultureInfo.InvariantCulture),
                    double.Parse(names[packetSlots.First()].Groups["high"].Value, CultureInfo.InvariantCulture),
                    Mean(packetSlots, "energy", value => Math.Pow(10, value)),
                    Mean(packetSlots, "entropy", value => value)
                )),
        ];
        if (packets.Length == 0)
        {
            throw new InvalidInputException($"`{Id}` finds no packets. Put `wavelet-packets` just before it.");
        }

        HashSet<int> kept = [.. Enumerable.Range(0, slots.Length).Where(f => !names[f].Success)];
        foreach (FrequencyBand band in Bands)
        {
            double wanted = Energy * packets.Sum(packet => packet.EnergyIn(band));
            foreach (Packet packet in packets.Where(packet => packet.EnergyIn(band) > 0).OrderBy(packet => packet.Entropy))
            {
                if (wanted <= 0)
                {
                    break;
                }

                kept.UnionWith(packet.Slots);
                wanted -= packet.EnergyIn(band);
            }
        }

        if (kept.Count == 0)
        {
            throw new InvalidInputException($"`{Id}`: no packet lies in any of its `bands`.");
        }

        state.WriteArray<int>([.. kept.Order()]);

        double Mean(IEnumerable<int> packetSlots, string kind, Func<double, double> value) =>
            packetSlots
                .Where(f => names[f].Groups["kind"].Value == kind)
                .Select(f => epochs.Average(epoch => value(epoch[f])))
                .DefaultIfEmpty()
                .Average();
    }

    protected override FeatureChange Read(BinaryReader state, string[] slots) => Keeping(state.ReadArray<int>(), slots);

    [GeneratedRegex(@"\.packet-(?<kind>energy|entropy)\.(?<packet>(?<low>[0-9]+(\.[0-9]+)?)-(?<high>[0-9]+(\.[0-9]+)?)Hz.*)$")]
    private static partial Regex PacketName();

    private sealed record Packet(int[] Slots, double LowHz, double HighHz, double Energy, double Entropy)
    {
        public double EnergyIn(FrequencyBand band) =>
            Energy * Math.Max(0, Math.Min(HighHz, band.HighHz) - Math.Max(LowHz, band.LowHz)) / (HighHz - LowHz);
    }
}
