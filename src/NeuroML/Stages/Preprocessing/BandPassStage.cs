namespace NeuroML;

[Stage("band-pass", "Keeps the frequencies between two edges, without delay.")]
internal sealed record BandPassStage : FilterStage
{
    [Option("low", "The low edge in Hz; 0 for none.", Min = 0)]
    public double LowHz { get; init; } = 0.5;

    [Option("high", "The high edge in Hz. One that the rate cannot carry is lowered, with a notice.", Min = 0.01)]
    public double HighHz { get; init; } = 50;

    protected override (double? LowHz, double? HighHz) Edges => (LowHz, HighHz);
}
