using NeuroML.Signal;

namespace NeuroML;

[Stage("reference", "Measures every channel against another reference. Ears or named channels that serve as one are then dropped.")]
internal sealed record ReferenceStage : SignalStage
{
    // The average reference of two channels would leave one signal and its negative.
    private const int FewestChannelsToAverage = 3;

    private static readonly string[][] Ears =
    [
        ["A1", "A2"],
        ["M1", "M2"],
        ["TP9", "TP10"],
    ];

    [Option(
        "to",
        "`average`, `median`, `linked-ears` (A1 and A2, M1 and M2, or TP9 and TP10), or channels whose mean it is.",
        IsMain = true
    )]
    public IReadOnlyList<string> To { get; init; } = ["average"];

    internal override double? MarginSeconds => 0;

    /// <summary>Plans to subtract the mean or the median of all channels that have a common reference.</summary>
    public static SignalPlan Common(SignalLayout input, bool median)
    {
        int[] referential = Referential(input);
        if (referential.Length < FewestChannelsToAverage)
        {
            return SignalPlan.StepAside(referential.Length < input.Channels.Count ? "the montage is bipolar" : "it needs three channels");
        }

        return new SignalPlan(row =>
            row.Recording.Change(samples => Referencing.Subtract(samples, input.Channels.Count, referential, referential, median))
        );
    }

    protected internal override string? FindFault() => To.Count == 0 ? "`to` is empty." : null;

    protected override SignalPlan Plan(SignalLayout input)
    {
        string? kind = To is [var only] ? Yaml.Normalize(only) : null;
        if (kind is "average" or "median")
        {
            return Common(input, median: kind == "median");
        }

        ChannelFinder finder = new(input.Channels);
        IReadOnlyList<string> names = kind == "linked-ears" ? FindEars(input, finder) : To;
        int[] leads = [.. names.Select(name => FindLead(name, input, finder)).Distinct()];
        int[] kept = [.. Enumerable.Range(0, input.Channels.Count).Except(leads)];
        if (kept.Length == 0)
        {
            throw new InvalidInputException($"`{Id}` would leave no channel.");
        }

        int[] referential = Referential(input);
        return new SignalPlan(Rereference) { Output = input.Pick(kept) };

        Recording Rereference(StageRow row) =>
            row.Recording.Change(samples => Referencing.Subtract(samples, input.Channels.Count, referential, leads)).Pick(kept);
    }

    // A stray pair among referential channels has no common reference to remove.
    private static int[] Referential(SignalLayout input) =>
        [.. Enumerable.Range(0, input.Channels.Count).Where(c => Electrodes.Pair(input.Channels[c]) is null)];

    private string[] FindEars(SignalLayout input, ChannelFinder finder)
    {
        // On a BioSemi cap A1 and A2 are holes near the vertex or the eyes.
        IEnumerable<string[]> candidates = BioSemiCaps.Uses(input.Channels) ? Ears.Skip(1) : Ears;
        string[]? ears = candidates.FirstOrDefault(pair => pair.All(ear => finder.Find(ear) is not null));
        if (ears is null)
        {
            throw new InvalidInputException($"`{Id}`: linked ears need A1 and A2, M1 and M2, or TP9 and TP10. {input.DescribeChannels()}");
        }

        return ears;
    }

    private int FindLead(string name, SignalLayout input, ChannelFinder finder)
    {
        if (finder.Find(name) is not { Plus: >= 0, Minus: < 0 } source || !Referential(input).Contains(source.Plus))
        {
            throw new InvalidInputException(
                $"`{Id}`: {Quoted(name)} is neither `average`, `median`, `linked-ears` nor a referential channel. "
                    + input.DescribeChannels()
            );
        }

        return source.Plus;
    }
}
