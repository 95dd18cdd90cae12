using NeuroML.Signal;

namespace NeuroML;

[Stage(
    "wavelet",
    "The log energy and the entropy of each octave of each channel, by the discrete wavelet transform. A flat epoch gives −18 and 0."
)]
internal sealed record WaveletStage : WaveletBaseStage
{
    protected override FeaturePlan Plan(SignalLayout input)
    {
        string[] ranges =
        [
            .. Enumerable
                .Range(0, Levels + 1)
                .Select(k => input.SampleRate / (2 << (Levels - k)))
                .Select((top, k) => Range(k == 0 ? 0 : top / 2, top)),
        ];
        return FeaturePlan.PerChannel(
            input,
            [.. ranges.Select(range => $"wavelet-energy.{range}"), .. ranges.Select(range => $"wavelet-entropy.{range}")],
            (row, epoch, channel, output) =>
                Describe(
                    Wavelet.Named(Name).Decompose(Centred(row.Samples(epoch, channel)), Levels, periodic: true),
                    row.Epochs[epoch].Length,
                    output
                )
        );
    }
}
