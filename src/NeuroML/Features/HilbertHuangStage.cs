using NeuroML.Signal;

namespace NeuroML;

[Stage("hilbert-huang", "For each empirical mode of each channel: its mean amplitude, its mean frequency and the spread of that, both weighted by energy, and its share of the energy. A mode that is absent or dropped gives zeros.")]
internal sealed record HilbertHuangStage : FeatureStage
{
    private static readonly string[] Names = ["amplitude", "frequency", "bandwidth", "share"];

    [Option("modes", "The number of modes, from the fastest.", Min = 1, Max = 16, IsMain = true)]
    public int Modes { get; init; } = 5;

    [Option("drop", "Whether to drop a mode that has under 5% of the energy and a spectral entropy under 0.75.")]
    public bool Drop { get; init; } = true;

    protected override FeaturePlan Plan(SignalLayout input)
    {
        Welch welch = new(input.SampleRate, 2);
        return FeaturePlan.PerChannel(input, [.. Enumerable.Range(1, Modes).SelectMany(mode => Names.Select(name => Say($"mode-{name}.{mode}")))], (row, epoch, channel, output) =>
        {
            (double Amplitude, double Hz, double Spread, double Energy)[] modes =
                [.. AnalyticSignal.Of(KeptModes.Of(row.Samples(epoch, channel), Modes, Drop, welch)).Select(mode => Summarise(mode, input.SampleRate))];
            double total = Math.Max(modes.Sum(mode => mode.Energy), Floors.Power);
            modes.SelectMany(mode => new[] { (float)mode.Amplitude, (float)mode.Hz, (float)mode.Spread, (float)(mode.Energy / total) }).ToArray().CopyTo(output);
        });
    }

    private static (double, double, double, double) Summarise(AnalyticSignal mode, double sampleRate)
    {
        if (Amplitude.PeakToPeak(mode.Real) == 0)
        {
            return default;
        }

        (float[] amplitude, float[] hz) = (mode.Amplitude(), mode.Frequency(sampleRate));
        double energy = 0, first = 0, second = 0;
        for (int i = 0; i < hz.Length; i++)
        {
            double weight = (double)amplitude[i] * amplitude[i + 1];
            (energy, first, second) = (energy + weight, first + (weight * hz[i]), second + (weight * hz[i] * hz[i]));
        }

        return energy > 0 ? (Moments.Of(amplitude).Mean, first / energy, Math.Sqrt(Math.Max(0, (second / energy) - Math.Pow(first / energy, 2))), energy) : default;
    }
}
