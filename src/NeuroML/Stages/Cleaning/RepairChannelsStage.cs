using NeuroML.Signal;

namespace NeuroML;

[Stage(
    "repair-channels",
    "Finds flat, noisy and uncorrelated channels, and interpolates them by spherical splines. "
        + "Put it before a reference, which would spread them."
)]
internal sealed record RepairChannelsStage : SignalStage
{
    private const int FewestChannels = 6;
    private const double ShortestSeconds = 2;

    [Option("deviations", "How many robust standard deviations above the other channels a noisy one lies.", Min = 1)]
    public double Deviations { get; init; } = 5;

    [Option("min-correlation", "What a channel must reach with one of its six nearest. 0 turns that test off.", Min = 0, Max = 1)]
    public double MinCorrelation { get; init; } = 0.3;

    [Option("max-bad", "The largest share of bad channels. A recording with more gets no answer.", Min = 0, Max = 0.9)]
    public double MaxBad { get; init; } = 0.34;

    [Option("channels", "Channels that are known to be bad, and are always interpolated.", IsMain = true)]
    public IReadOnlyList<string>? Channels { get; init; }

    [Option("find", "Whether to look for bad channels, beside those.")]
    public bool Find { get; init; } = true;

    protected internal override string? FindFault() =>
        !Find && Channels is not [_, ..] ? "without `find` and without `channels` it would do nothing." : null;

    protected override SignalPlan Plan(SignalLayout input) =>
        input.Positions.Count(place => place is not null) is var placed && placed >= FewestChannels
            ? Repairing(input, Channels is [_, ..] ? new SelectChannelsStage { Keep = Channels }.Choose(input, Id) : [])
            : SignalPlan.StepAside(
                Say(
                    $"it needs {FewestChannels} channels with known positions, and there are {placed}. "
                        + $"Name them with {Parameter("ReadOptions.Channels")}, or give {Parameter("CohortOptions.Positions")}"
                )
            );

    private SignalPlan Repairing(SignalLayout layout, int[] marked) => new(row => Repair(row, layout, marked));

    private Recording Repair(StageRow row, SignalLayout layout, int[] marked)
    {
        if (row.Recording.Seconds < ShortestSeconds)
        {
            row.Warn(Say($"skipped, since it needs {ShortestSeconds} s, and the recording has {row.Recording.Seconds:0.##} s."));
            return row.Recording;
        }

        ChannelFault?[] found = Find
            ? BadChannels.Find(
                ChannelFilling.WithoutDrift(row.Recording).Samples.Span,
                layout.SampleRate,
                layout.Positions,
                Deviations,
                MinCorrelation
            )
            : new ChannelFault?[layout.Channels.Count];
        string?[] faults =
        [
            .. found.Select(
                (fault, c) =>
                    marked.Contains(c) ? "marked"
                    : fault is null ? null
                    : OptionType.Serialize(fault)
            ),
        ];
        ILookup<(bool Bad, bool Placed), int> channels = Enumerable
            .Range(0, faults.Length)
            .ToLookup(c => (faults[c] is not null, layout.Positions[c] is not null));
        int[] bad = [.. channels[(true, true)]];
        int[] good = [.. channels[(false, true)]];
        int[] unplaced = [.. channels[(true, false)]];
        if (bad.Length + unplaced.Length > MaxBad * faults.Length || good.Length < ChannelFilling.FewestAnchors)
        {
            throw new NoAnswerException(
                Say(
                    $"{bad.Length + unplaced.Length} of its {faults.Length} channels are bad, too many to repair: "
                        + $"{Describe([.. bad, .. unplaced])}. Check the recording, or raise `max-bad`."
                )
            );
        }

        if (unplaced.Length > 0)
        {
            row.Warn($"left as they are, since interpolation needs their positions: {Describe(unplaced)}.");
        }

        if (bad.Length == 0)
        {
            return row.Recording;
        }

        row.Notice($"interpolated: {Describe(bad)}.");
        Array.ForEach(bad, c => row.Record(new RepairedChannel(layout.Channels[c], faults[c]!)));
        return ChannelFilling.Interpolate(row.Recording, layout.Positions, good, bad);

        string Describe(int[] some) => Listed(some.Select(c => $"{layout.Channels[c]} ({faults[c]!})"));
    }
}
