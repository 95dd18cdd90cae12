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
        // The first part is the approximation, which reaches down to 0 Hz. Each of the others is an octave.
        string[] ranges = new string[Levels + 1];
        for (int part = 0; part <= Levels; part++)
        {
            double highHz = input.SampleRate / (2 << (Levels - part));
            ranges[part] = Range(part == 0 ? 0 : highHz / 2, highHz);
        }

        string[] names = [.. ranges.Select(range => $"wavelet-energy.{range}"), .. ranges.Select(range => $"wavelet-entropy.{range}")];
        return FeaturePlan.PerChannel(input, names, (row, epoch, channel, output) =>
        {
            float[][] parts = Wavelet.Named(Name).Decompose(Centred(row.Samples(epoch, channel)), Levels, periodic: true);
            Describe(parts, row.Epochs[epoch].Length, output);
        });
    }
}
