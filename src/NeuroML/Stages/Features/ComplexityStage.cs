using NeuroML.Signal;

namespace NeuroML;

[Stage(
    "complexity",
    "Line length, Lempel-Ziv complexity and fractal dimensions of each channel. A flat epoch gives 0, 0 and dimensions of 1."
)]
internal sealed record ComplexityStage : FeatureStage
{
    [Option("measures", "What to measure.", IsMain = true)]
    public IReadOnlyList<ComplexityMeasure> Measures { get; init; } = Enum.GetValues<ComplexityMeasure>();

    protected internal override string? FindFault() => Measures.Count == 0 ? "`measures` is empty." : null;

    protected override FeaturePlan Plan(SignalLayout input) =>
        FeaturePlan.PerChannel(
            input,
            [.. Measures.Select(measure => $"complexity.{OptionType.Serialize(measure)}")],
            (row, epoch, channel, output) =>
            {
                for (int i = 0; i < output.Length; i++)
                {
                    output[i] = (float)Measure(Measures[i], row.Samples(epoch, channel));
                }
            }
        );

    private static double Measure(ComplexityMeasure measure, ReadOnlySpan<float> signal) =>
        measure switch
        {
            ComplexityMeasure.LineLength => Amplitude.LineLength(signal),
            ComplexityMeasure.LempelZiv => Complexity.LempelZiv(signal),
            ComplexityMeasure.Higuchi => Complexity.Higuchi(signal),
            ComplexityMeasure.Katz => Complexity.Katz(signal),
            _ => Complexity.Petrosian(signal),
        };
}
