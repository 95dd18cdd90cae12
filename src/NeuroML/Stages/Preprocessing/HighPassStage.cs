namespace NeuroML;

[Stage("high-pass", "Removes drift below an edge, without delay.")]
internal sealed record HighPassStage : FilterStage
{
    [Option("low", "The edge in Hz.", Min = 0.001, IsMain = true)]
    public double LowHz { get; init; } = 0.5;

    protected override (double? LowHz, double? HighHz) Edges => (LowHz, null);
}
