using NeuroML.Signal;

namespace NeuroML;

[Stage(
    "repair-channels",
    "Finds flat, noisy and uncorrelated channels, and interpolates them by spherical splines. "
        + "Put it before a reference, which would spread them."
)]
internal sealed record RepairChannelsStage : SignalStage
{
    // A bad channel is found by comparison with the others, which takes several channels and a few windows of signal.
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

    protected override SignalPlan Plan(SignalLayout input)
    {
        int located = input.ChannelsWithPositions().Length;
        if (located < FewestChannels)
        {
            return SignalPlan.StepAside(
                Say(
                    $"it needs {FewestChannels} channels with known positions, and there are {located}. "
                        + $"Name them with {Parameter("ReadOptions.Channels")}, or give {Parameter("CohortOptions.Positions")}"
                )
            );
        }

        int[] marked = Channels is { Count: > 0 } ? new SelectChannelsStage { Keep = Channels }.Choose(input, Id) : [];
        return new SignalPlan(row => Repair(row, input, marked));
    }

    private Recording Repair(StageRow row, SignalLayout layout, int[] marked)
    {
        if (row.Recording.Seconds < ShortestSeconds)
        {
            row.Warn(Say($"skipped, since it needs {ShortestSeconds} s, and the recording has {row.Recording.Seconds:0.##} s."));
            return row.Recording;
        }

        string?[] faults = FindBadChannels(row.Recording, layout, marked);
        int[] located = layout.ChannelsWithPositions();
        int[] good = Array.FindAll(located, c => faults[c] is null);
        int[] repairable = Array.FindAll(located, c => faults[c] is not null);
        int[] unlocated = [.. Enumerable.Range(0, faults.Length).Except(located).Where(c => faults[c] is not null)];
        int[] bad = [.. repairable, .. unlocated];
        if (bad.Length > MaxBad * faults.Length || good.Length < ChannelFilling.FewestAnchors)
        {
            throw new NoAnswerException(
                Say(
                    $"{bad.Length} of its {faults.Length} channels are bad, too many to repair: "
                        + $"{Describe(bad)}. Check the recording, or raise `max-bad`."
                )
            );
        }

        if (unlocated.Length > 0)
        {
            row.Warn($"left as they are, since interpolation needs their positions: {Describe(unlocated)}.");
        }

        if (repairable.Length == 0)
        {
            return row.Recording;
        }

        row.Notice($"interpolated: {Describe(repairable)}.");
        foreach (int channel in repairable)
        {
            row.Record(new RepairedChannel(layout.Channels[channel], faults[channel]!));
        }

        return ChannelFilling.Interpolate(row.Recording, layout.Positions, good, repairable);

        string Describe(int[] channels) => Listed(channels.Select(c => $"{layout.Channels[c]} ({faults[c]!})"));
    }

    /// <summary>Returns for each channel the reason why it is bad, or null if it is good.</summary>
    private string?[] FindBadChannels(Recording recording, SignalLayout layout, int[] marked)
    {
        string?[] faults = new string?[layout.Channels.Count];
        if (Find)
        {
            ReadOnlySpan<float> steady = ChannelFilling.WithoutDrift(recording).Samples.Span;
            ChannelFault?[] found = BadChannels.Find(steady, layout.SampleRate, layout.Positions, Deviations, MinCorrelation);
            faults = Array.ConvertAll(found, fault => fault is null ? null : OptionType.Serialize(fault));
        }

        foreach (int channel in marked)
        {
            faults[channel] = "marked";
        }

        return faults;
    }
}
