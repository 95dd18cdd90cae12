using NeuroML.Signal;

namespace NeuroML;

[Stage("coherency", "A view for `fusion`: the magnitude of the coherency of each pair of channels, in each of ten bands.")]
internal sealed record CoherencyStage : PairViewStage
{
    protected override void Compute(WindowSpectra spectra, int[] channels, Span<float> output) =>
        CrossSpectrumViews.Coherency(spectra, channels, imaginaryOnly: false, output);
}
