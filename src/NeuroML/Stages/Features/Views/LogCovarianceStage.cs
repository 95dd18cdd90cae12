using NeuroML.Signal;

namespace NeuroML;

[Stage("log-covariance", "A view for `fusion`: the matrix logarithm of the channels' covariance in each of ten bands.")]
internal sealed record LogCovarianceStage : PairViewStage
{
    [Option("centred", "Whether to subtract the mean over the bands, which comes largely from the head, the electrodes and the amplifier.")]
    public bool Centred { get; init; } = true;

    protected override bool HasDiagonal => true;

    protected override void Compute(WindowSpectra spectra, int[] channels, Span<float> output)
    {
        CrossSpectrumViews.LogCovariance(spectra, channels, output);
        if (Centred)
        {
            CrossSpectrumViews.CentreOverBands(output, spectra.Frequencies.Bands.Count);
        }
    }
}
