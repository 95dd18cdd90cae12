namespace NeuroML;

[Stage("select-channels", "Keeps some channels, in the order given, or drops some.")]
internal sealed record SelectChannelsStage : SignalStage
{
    [Option("keep", "The channels to keep.", IsMain = true)]
    public IReadOnlyList<string>? Keep { get; init; }

    [Option("drop", "The channels to leave out.")]
    public IReadOnlyList<string>? Drop { get; init; }

    internal override double? MarginSeconds => 0;

    /// <summary>Returns the indices of the channels that are kept.</summary>
    /// <param name="layout">The channels to choose from.</param>
    /// <param name="asker">The stage that an error names, if another stage uses this one to look up channels.</param>
    public int[] Choose(SignalLayout layout, string? asker = null)
    {
        ChannelFinder finder = new(layout.Channels);
        int[] named = [.. (Keep ?? Drop!).Select(IndexOf).Distinct()];
        int[] chosen = Keep is null ? [.. Enumerable.Range(0, layout.Channels.Count).Except(named)] : named;
        if (chosen.Length == 0)
        {
            throw new InvalidInputException($"`{Id}` would leave no channel.");
        }

        return chosen;

        int IndexOf(string name)
        {
            (int Plus, int Minus)? source = finder.Find(name) ?? finder.Find(Electrodes.Name([name])[0]);
            if (source is not { Plus: >= 0, Minus: < 0 })
            {
                throw new InvalidInputException($"`{asker ?? Id}`: there is no channel {Quoted(name)}. {layout.DescribeChannels()}");
            }

            return source.Value.Plus;
        }
    }

    protected internal override string? FindFault()
    {
        bool onlyKeeps = Keep is { Count: > 0 } && Drop is null;
        bool onlyDrops = Drop is { Count: > 0 } && Keep is null;
        return onlyKeeps || onlyDrops ? null : "list channels under either `keep` or `drop`.";
    }

    protected override SignalPlan Plan(SignalLayout input)
    {
        int[] chosen = Choose(input);
        return new SignalPlan(row => row.Recording.Pick(chosen)) { Output = input.Pick(chosen) };
    }
}
