namespace NeuroML;

[Stage("select-channels", "Keeps some channels, in the order given, or drops some.")]
internal sealed record SelectChannelsStage : SignalStage
{
    [Option("keep", "The channels to keep.", IsMain = true)]
    public IReadOnlyList<string>? Keep { get; init; }

    [Option("drop", "The channels to leave out.")]
    public IReadOnlyList<string>? Drop { get; init; }

    internal override double? MarginSeconds => 0;

    public int[] Choose(SignalLayout layout, string? asker = null)
    {
        ChannelFinder finder = new(layout.Channels);
        int[] named =
        [
            .. (Keep ?? Drop!)
                .Select(name =>
                    (finder.Find(name) ?? finder.Find(Electrodes.Name([name])[0])) is (>= 0 and var index, -1)
                        ? index
                        : throw new InvalidInputException(
                            $"`{asker ?? Id}`: there is no channel {Quoted(name)}. The channels are: {Listed(layout.Channels, 64)}."
                        )
                )
                .Distinct(),
        ];
        int[] chosen = Keep is null ? [.. Enumerable.Range(0, layout.Channels.Count).Except(named)] : named;
        return chosen.Length > 0 ? chosen : throw new InvalidInputException($"`{Id}` would leave no channel.");
    }

    protected internal override string? FindFault() =>
        (Keep, Drop) is ([_, ..], null) or (null, [_, ..]) ? null : "list channels under either `keep` or `drop`.";

    protected override SignalPlan Plan(SignalLayout input)
    {
        int[] chosen = Choose(input);
        return new SignalPlan(row => row.Recording.Pick(chosen)) { Output = input.Pick(chosen) };
    }
}
