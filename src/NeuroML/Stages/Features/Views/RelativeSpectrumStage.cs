using NeuroML.Signal;

namespace NeuroML;

[Stage("relative-spectrum", "A view for `fusion`: `spectrum`, relative to each channel's mean power. No gain changes it.")]
internal sealed record RelativeSpectrumStage : FourierViewStage
{
    protected override FeaturePlan Plan(SignalLayout input, ViewFrequencies frequencies) =>
        Computing(ForEachChannel(input, frequencies.NarrowBands.Select(BandName)), frequencies, SpectrumViews.Relative);
}
