using NeuroML.Signal;

namespace NeuroML;

[Stage("reference", "Measures every channel against another reference. Ears or named channels that serve as one are then dropped.")]
internal sealed record ReferenceStage : SignalStage
{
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

    /// <summary>The mean or the median of all channels that have a common reference.</summary>
    public static SignalPlan Common(SignalLayout input, bool median)
    {
        int[] referential = Referential(input);
        return referential.Length >= 3
            ? new SignalPlan(row =>
                row.Recording.Change(samples => Referencing.Subtract(samples, input.Channels.Count, referential, referential, median))
            )
            : SignalPlan.StepAside(referential.Length < input.Channels.Count ? "the montage is bipolar" : "it needs three channels");
    }

    protected internal override string? FindFault() => To.Count == 0 ? "`to` is empty." : null;

    protected override SignalPlan Plan(SignalLayout input)
    {
        string? kind = To is [var only] ? Yaml.Normalize(only) : null;
        if (kind is "average" or "median")
        {
            return Common(input, kind == "median");
        }

        // On a BioSemi cap A1 and A2 are holes near the vertex or the eyes.
        ChannelFinder finder = new(input.Channels);
        IReadOnlyList<string> names =
            kind != "linked-ears"
                ? To
                : Ears.Skip(BioSemiCaps.Uses(input.Channels) ? 1 : 0).FirstOrDefault(pair => pair.All(ear => finder.Find(ear) is not null))
                    ?? throw new InvalidInputException(
                        $"`{Id}`: linked ears need A1 and A2, M1 and M2, or TP9 and TP10. The channels are: {Listed(input.Channels, 64)}."
                    );
        int[] leads =
        [
            .. names
                .Select(name =>
                    finder.Find(name) is (>= 0 and var index, -1) && Referential(input).Contains(index)
                        ? index
                        : throw new InvalidInputException(
                            $"`{Id}`: {Quoted(name)} is neither `average`, `median`, `linked-ears` nor a referential channel. "
                                + $"The channels are: {Listed(input.Channels, 64)}."
                        )
                )
                .Distinct(),
        ];
        int[] kept = [.. Enumerable.Range(0, input.Channels.Count).Except(leads)];
        int[] referential = Referential(input);
        return kept.Length == 0
            ? throw new InvalidInputException($"`{Id}` would leave no channel.")
            : new SignalPlan(row =>
                row.Recording.Change(samples => Referencing.Subtract(samples, input.Channels.Count, referential, leads)).Pick(kept)
            )
            {
                Output = input.Pick(kept),
            };
    }

    // A stray pair among referential channels has no common reference to remove.
    private static int[] Referential(SignalLayout input) =>
        [.. Enumerable.Range(0, input.Channels.Count).Where(c => Electrodes.Pair(input.Channels[c]) is null)];
}
