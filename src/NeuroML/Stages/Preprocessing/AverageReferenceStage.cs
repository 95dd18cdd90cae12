namespace NeuroML;

[Stage("average-reference", "Subtracts the mean of all channels. It is skipped for bipolar montages and for one or two channels.")]
internal sealed record AverageReferenceStage : SignalStage
{
    internal override double? MarginSeconds => 0;

    protected override SignalPlan Plan(SignalLayout input) => ReferenceStage.Common(input, median: false);
}
