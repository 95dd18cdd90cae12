using NeuroML.Signal;

namespace NeuroML;

[Stage("detrend", "Subtracts from each channel of each continuous stretch its best polynomial.")]
internal sealed record DetrendStage : SignalStage
{
    [Option("order", "0 removes the mean, and 1 a line.", Min = 0, Max = 5, IsMain = true)]
    public int Order { get; init; } = 1;

    protected override SignalPlan Plan(SignalLayout input) =>
        new(row => row.Recording.Change(samples => Trend.Remove(samples, input.Channels.Count, Order)));
}
