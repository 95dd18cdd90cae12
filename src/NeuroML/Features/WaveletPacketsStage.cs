using NeuroML.Signal;

namespace NeuroML;

[Stage("wavelet-packets", "The log energy and the entropy of each packet of each channel, named by its frequencies. A flat epoch gives −18 and 0.")]
internal sealed record WaveletPacketsStage : WaveletBaseStage
{
    private const int Modes = 5;

    [Option("of", "What the packets are taken of.")]
    public PacketInput Input { get; init; }

    protected override FeaturePlan Plan(SignalLayout input)
    {
        (double width, Welch welch) = (input.SampleRate / (2 << Levels), new(input.SampleRate, 2));
        string[] ranges = [.. Enumerable.Range(0, 1 << Levels).Select(k => Range(k * width, (k + 1) * width))];
        string[] names = [.. ranges.Select(range => $"packet-energy.{range}"), .. ranges.Select(range => $"packet-entropy.{range}")];
        string[] all = Input == PacketInput.EachMode ? [.. Enumerable.Range(1, Modes).SelectMany(mode => names.Select(name => Say($"{name}.mode-{mode}")))] : names;
        return FeaturePlan.PerChannel(input, all, (row, epoch, channel, output) =>
        {
            float[][] signals = Input == PacketInput.Signal ? [row.Samples(epoch, channel).ToArray()] : KeptModes.Of(row.Samples(epoch, channel), Modes, drop: true, welch);
            signals = Input == PacketInput.KeptModes ? [[.. signals[0].Select((_, i) => signals.Sum(mode => mode[i]))]] : signals;
            foreach ((int k, float[] signal) in signals.Index())
            {
                Describe(Wavelet.Named(Name).Packets(Centred(signal), Levels, periodic: true), signal.Length, output[(k * names.Length)..]);
            }
        });
    }
}
