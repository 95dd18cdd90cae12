using NeuroML.Signal;

namespace NeuroML;

[Stage("statistics", "Moments, zero crossings, peak to peak and spectral entropy for each channel.")]
internal sealed record StatisticsStage : SpectralStage
{
    [Option("measures", "What to measure.", IsMain = true)]
    public IReadOnlyList<Statistic> Measures { get; init; } = Enum.GetValues<Statistic>();

    protected internal override string? FindFault() => Measures.Count == 0 ? "`measures` is empty." : base.FindFault();

    protected override FeaturePlan Plan(SignalLayout input)
    {
        string[] names = [.. Measures.Select(measure => $"statistics.{OptionType.Serialize(measure)}")];
        return FeaturePlan.PerChannel(input, names, (row, epoch, channel, output) =>
        {
            ReadOnlySpan<float> signal = row.Samples(epoch, channel);
            Moments moments = Moments.Of(signal);
            for (int i = 0; i < output.Length; i++)
            {
                double value = Measures[i] switch
                {
                    Statistic.Mean => moments.Mean,
                    Statistic.Variance => moments.Variance,
                    Statistic.Std => Math.Sqrt(moments.Variance),
                    Statistic.Skewness => moments.Skewness,
                    Statistic.Kurtosis => moments.Kurtosis,
                    Statistic.ZeroCrossingRate => Amplitude.ZeroCrossings(signal) * input.SampleRate / signal.Length,
                    Statistic.PeakToPeak => Amplitude.PeakToPeak(signal),
                    _ => Spectra(row)[epoch, channel].Entropy(),
                };
                output[i] = (float)value;
            }
        });
    }
}
