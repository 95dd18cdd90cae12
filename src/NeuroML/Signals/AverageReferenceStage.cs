using NeuroML.Signal;

namespace NeuroML;

[Stage("average-reference", "Subtracts the mean of all channels. It steps aside for bipolar montages and for one or two channels.")]
internal sealed record AverageReferenceStage : SignalStage
{
    protected override SignalPlan Plan(SignalLayout input)
    {
        // A stray pair among referential channels has no common reference to remove, and stays out of the mean.
        int[] referential = [.. Enumerable.Range(0, input.Channels.Count).Where(c => Electrodes.Pair(input.Channels[c]) is null)];
        return referential.Length >= 3
            ? new SignalPlan(row => row.Recording.Change(samples => Referencing.SubtractAverage(samples, input.Channels.Count, referential)))
            : SignalPlan.StepAside(referential.Length < input.Channels.Count ? "the montage is bipolar" : "it needs three channels");
    }
}
