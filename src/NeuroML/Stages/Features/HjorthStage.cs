using NeuroML.Signal;

namespace NeuroML;

[Stage("hjorth", "Hjorth's activity (µV²), mobility and complexity for each channel. A flat signal gives zeros.")]
internal sealed record HjorthStage : FeatureStage
{
    protected override FeaturePlan Plan(SignalLayout input) =>
        FeaturePlan.PerChannel(input, ["hjorth.activity", "hjorth.mobility", "hjorth.complexity"], (row, epoch, channel, output) =>
        {
            HjorthParameters hjorth = HjorthParameters.Of(row.Samples(epoch, channel));
            output[0] = (float)hjorth.Activity;
            output[1] = (float)hjorth.Mobility;
            output[2] = (float)hjorth.Complexity;
        });
}
