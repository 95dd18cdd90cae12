using NeuroML.Signal;

namespace NeuroML;

[Stage("hjorth", "Hjorth's activity (µV²), mobility and complexity for each channel. A flat signal gives zeros.")]
internal sealed record HjorthStage : FeatureStage
{
    protected override FeaturePlan Plan(SignalLayout input) =>
        FeaturePlan.PerChannel(input, ["hjorth.activity", "hjorth.mobility", "hjorth.complexity"], (row, epoch, channel, output) =>
        {
            HjorthParameters hjorth = HjorthParameters.Of(row.Samples(epoch, channel));
            (output[0], output[1], output[2]) = ((float)hjorth.Activity, (float)hjorth.Mobility, (float)hjorth.Complexity);
        });
}
