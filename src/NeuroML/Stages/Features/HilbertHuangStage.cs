using NeuroML.Signal;

namespace NeuroML;

[Stage(
    "hilbert-huang",
    "For each empirical mode of each channel: its mean amplitude, its mean frequency and the spread of that, both weighted by energy, "
        + "and its share of the energy. A mode that is absent or dropped gives zeros."
)]
internal sealed record HilbertHuangStage : FeatureStage
{
    private static readonly string[] OfEpoch = ["amplitude", "frequency", "bandwidth", "share"];
    private static readonly string[] OfStep = ["log-amplitude", "frequency"];

    [Option("modes", "The number of modes, from the fastest. With 0, the signal itself is the one mode.", Min = 0, Max = 16, IsMain = true)]
    public int Modes { get; init; } = 5;

    [Option("drop", "Whether to drop a mode that has under 5% of the energy and a spectral entropy under 0.75.")]
    public bool Drop { get; init; } = true;

    [Option(
        "steps",
        "Above 1, it gives log₁₀(1 + amplitude) and the frequency in this many equal steps of each epoch instead.",
        Min = 1,
        Max = 1000
    )]
    public int Steps { get; init; } = 1;

    protected override FeaturePlan Plan(SignalLayout input)
    {
        Welch welch = new(input.SampleRate, 2);
        IEnumerable<string> names = Enumerable
            .Range(1, Math.Max(1, Modes))
            .SelectMany(mode => (Steps == 1 ? OfEpoch : OfStep).Select(name => Say($"mode-{name}.{mode}")));
        return FeaturePlan.PerChannel(input, TimeSteps.Spread(names, Steps), (row, epoch, channel, output) =>
        {
            float[][] signals =
                Modes == 0 ? [row.Samples(epoch, channel).ToArray()] : KeptModes.Of(row, epoch, channel, Modes, Drop, welch);
            Summary[][] modes = Array.ConvertAll(AnalyticSignal.Of(signals), mode => Summarise(mode, input.SampleRate));
            double total = Math.Max(modes.Sum(mode => mode[0].Energy), Floors.Power);
            modes
                .SelectMany(mode =>
                    mode is [var whole]
                        ? [whole.Amplitude, whole.Hz, whole.Spread, whole.Energy / total]
                        : mode.Select(step => Math.Log10(1 + step.Amplitude)).Concat(mode.Select(step => step.Hz))
                )
                .Select(value => (float)value)
                .ToArray()
                .CopyTo(output);
        });
    }

    private static Summary Summarise(ReadOnlySpan<float> amplitude, ReadOnlySpan<float> hz, ReadOnlySpan<float> weights)
    {
        double energy = 0;
        double first = 0;
        double second = 0;
        for (int i = 0; i < hz.Length; i++)
        {
            double weight = weights[i];
            (energy, first, second) = (energy + weight, first + (weight * hz[i]), second + (weight * hz[i] * hz[i]));
        }
        return energy > 0
            ? new(
                Moments.Of(amplitude).Mean,
                first / energy,
                Math.Sqrt(Math.Max(0, (second / energy) - Math.Pow(first / energy, 2))),
                energy
            )
            : default;
    }

    private Summary[] Summarise(AnalyticSignal mode, double sampleRate)
    {
        if (Amplitude.PeakToPeak(mode.Real) == 0)
        {
            return new Summary[Steps];
        }
        float[] amplitude = mode.Amplitude();
        float[] hz = mode.Frequency(sampleRate);
        float[] weights = new float[hz.Length];
        System.Numerics.Tensors.TensorPrimitives.Multiply(amplitude.AsSpan(..^1), amplitude.AsSpan(1), weights);
        return
        [
            .. Enumerable
                .Range(0, Steps)
                .Select(step =>
                    Summarise(TimeSteps.Part(amplitude, step, Steps), TimeSteps.Part(hz, step, Steps), TimeSteps.Part(weights, step, Steps))
                ),
        ];
    }

    private readonly record struct Summary(double Amplitude, double Hz, double Spread, double Energy);
}
