using NeuroML.Signal;

namespace NeuroML;

[Stage(
    "global-spectrum",
    "A view for `fusion`: the mean and spread of `relative-spectrum` over the channels, how much each band varies, and the overall level."
)]
internal sealed record GlobalSpectrumStage : FourierViewStage
{
    protected override FeaturePlan Plan(SignalLayout input, ViewFrequencies frequencies)
    {
        string[] details =
        [
            .. frequencies.NarrowBands.Select(band => $"mean.{BandName(band)}"),
            .. frequencies.NarrowBands.Select(band => $"spread.{BandName(band)}"),
            .. frequencies.Bands.Select(band => $"variability.{BandName(band)}"),
            "level",
        ];
        return Computing([.. details.Select(detail => $"scalp.{Id}.{detail}")], frequencies, SpectrumViews.Global);
    }
}
