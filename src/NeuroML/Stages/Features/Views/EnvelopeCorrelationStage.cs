using NeuroML.Signal;

namespace NeuroML;

[Stage("envelope-correlation", "A view for `fusion`: the correlation over time of two channels' log power, in each of ten bands.")]
internal sealed record EnvelopeCorrelationStage : PairViewStage
{
    protected override void Compute(WindowSpectra spectra, int[] channels, Span<float> output) =>
        EnvelopeViews.Correlation(spectra, channels, output);
}
