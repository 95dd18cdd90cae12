using NeuroML.Signal;

namespace NeuroML;

[Stage("imaginary-coherency", "A view for `fusion`: the imaginary part of the coherency, which volume conduction alone cannot cause.")]
internal sealed record ImaginaryCoherencyStage : PairViewStage
{
    protected override void Compute(WindowSpectra spectra, int[] channels, Span<float> output) =>
        CrossSpectrumViews.Coherency(spectra, channels, imaginaryOnly: true, output);
}
