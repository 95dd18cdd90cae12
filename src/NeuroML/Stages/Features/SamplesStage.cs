using MathNet.Numerics.Statistics;
using NeuroML.Signal;

namespace NeuroML;

[Stage("samples", "The samples themselves, for networks that learn from raw epochs. A shorter epoch is continued by mirroring.")]
internal sealed record SamplesStage : FeatureStage
{
    // Every sample becomes a named feature, so the schema itself would grow too large beyond this.
    private const int MostSamples = 20_000;

    [Option("seconds", "The length of the epochs.", Min = 0.1, Max = 600, IsMain = true)]
    public double Seconds { get; init; } = 4;

    [Option(
        "relative",
        "Whether to divide by the recording's median spread, one number for all channels, so that its gain does not matter."
    )]
    public bool Relative { get; init; } = true;

    protected override FeaturePlan Plan(SignalLayout input)
    {
        int count = (int)Math.Max(2, Math.Round(Seconds * input.SampleRate));
        if (count > MostSamples)
        {
            throw new InvalidInputException(
                Say($"`{Id}`: {count:N0} samples for each channel are too many. Put `resample` before it, or cut shorter epochs.")
            );
        }

        return FeaturePlan.PerChannel(input, TimeSteps.Spread(["sample"], count), (row, epoch, channel, output) =>
        {
            ReadOnlySpan<float> samples = row.Samples(epoch, channel);
            if (samples.Length > count)
            {
                throw new NoAnswerException(
                    Say(
                        $"its epochs last {samples.Length / input.SampleRate:0.##} s, and `{Id}` takes {Seconds} s. Put `epoch: "
                            + $"{Seconds}` before it."
                    )
                );
            }

            double mean = Moments.Of(samples).Mean;
            double factor = Relative ? row.Once(InverseSpread) : 1;
            for (int i = 0; i < count; i++)
            {
                // Every second pass through a short epoch runs backward, which continues it without a jump.
                (int pass, int offset) = Math.DivRem(i, samples.Length);
                int index = pass % 2 == 0 ? offset : samples.Length - 1 - offset;
                output[i] = (float)((samples[index] - mean) * factor);
            }
        });
    }

    /// <summary>Returns one over the median standard deviation of all epochs and channels that are not flat.</summary>
    private static double InverseSpread(StageRow row)
    {
        int channels = row.Recording.Channels.Count;
        double medianVariance = Enumerable
            .Range(0, row.Epochs.Count * channels)
            .Select(i => Moments.Of(row.Samples(i / channels, i % channels)).Variance)
            .Where(variance => variance > Floors.Power)
            .DefaultIfEmpty(1)
            .Median();
        return 1 / Math.Sqrt(medianVariance);
    }
}
