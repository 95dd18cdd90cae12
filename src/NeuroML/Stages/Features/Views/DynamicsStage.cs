using NeuroML.Signal;

namespace NeuroML;

[Stage(
    "dynamics",
    "A view for `fusion`: how the log power of ten bands varies, persists over 2 s, and moves with the other bands, in each channel."
)]
internal sealed record DynamicsStage : FourierViewStage
{
    protected override FeaturePlan Plan(SignalLayout input, ViewFrequencies frequencies)
    {
        string[] bands = [.. frequencies.Bands.Select(BandName)];
        string[] details =
        [
            .. bands.Select(band => $"variability.{band}"),
            .. bands.Select(band => $"persistence.{band}"),
            .. bands.SelectMany((lower, index) => bands.Skip(index + 1).Select(higher => $"coupling.{lower}.{higher}")),
        ];
        return Computing(ForEachChannel(input, details), frequencies, EnvelopeViews.Dynamics);
    }
}
