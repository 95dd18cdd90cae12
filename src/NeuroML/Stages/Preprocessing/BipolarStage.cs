using System.Numerics;

namespace NeuroML;

[Stage("bipolar", "Replaces the channels by differences between pairs of electrodes.")]
internal sealed record BipolarStage : SignalStage
{
    private static readonly string[] LongitudinalChains =
    [
        "Fp1 F7 T7 P7 O1",
        "Fp1 F3 C3 P3 O1",
        "Fp2 F4 C4 P4 O2",
        "Fp2 F8 T8 P8 O2",
        "Fz Cz Pz",
    ];

    [Option(
        "pairs",
        "Each as `Fp1-F7`. By default, those of the longitudinal montage (the double banana) that the channels allow.",
        IsMain = true
    )]
    public IReadOnlyList<string>? Pairs { get; init; }

    internal override double? MarginSeconds => 0;

    protected internal override string? FindFault()
    {
        if (Pairs is [])
        {
            return "`pairs` is empty.";
        }

        string? invalid = Pairs?.FirstOrDefault(pair => !IsTwoElectrodes(pair));
        return invalid is null ? null : $"{Quoted(invalid)} must be two electrodes with a hyphen between, such as Fp1-F7.";
    }

    protected override SignalPlan Plan(SignalLayout input)
    {
        ChannelFinder finder = new(input.Channels);
        string[] wanted = [.. WantedPairs().Select(pair => $"{pair.First}-{pair.Second}").Distinct()];
        string[] pairs = [.. wanted.Where(pair => finder.Find(pair) is not null)];
        string[] lacking = [.. wanted.Except(pairs)];
        if (Pairs is not null && lacking.Length > 0)
        {
            throw new InvalidInputException($"`{Id}`: {Listed(lacking)} cannot be derived. {input.DescribeChannels()}");
        }

        if (pairs.Length == 0)
        {
            return SignalPlan.StepAside("the channels give no pair of the longitudinal montage");
        }

        (int Plus, int Minus)?[] sources = [.. pairs.Select(finder.Find)];
        return new SignalPlan(row => new(ChannelFinder.Gather(row.Recording, sources), input.SampleRate, pairs, row.Recording.Segments))
        {
            Output = new SignalLayout(pairs, input.SampleRate, Positions: new Vector3?[pairs.Length]),
            Notice = lacking.Length == 0 ? null : $"the channels do not give {Listed(lacking)}.",
        };
    }

    private static bool IsTwoElectrodes(string pair) => Electrodes.Pair(pair) is var (first, second) && first != second;

    private IEnumerable<(string First, string Second)> WantedPairs()
    {
        if (Pairs is not null)
        {
            return Pairs.Select(pair => Electrodes.Pair(pair)!.Value);
        }

        return LongitudinalChains.Select(chain => chain.Split(' ')).SelectMany(chain => chain.Zip(chain.Skip(1)));
    }
}
