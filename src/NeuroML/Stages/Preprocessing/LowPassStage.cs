namespace NeuroML;

[Stage("low-pass", "Removes the frequencies above an edge, without delay.")]
internal sealed record LowPassStage : FilterStage
{
    [Option("high", "The edge in Hz. One that the rate cannot carry is lowered, with a notice.", Min = 0.01, IsMain = true)]
    public double HighHz { get; init; } = 50;

    protected override (double? LowHz, double? HighHz) Edges => (null, HighHz);
}
