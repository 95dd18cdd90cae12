using NeuroML.Signal;

namespace NeuroML;

[Stage(
    "spectral-shape",
    "The aperiodic slope and offset, the alpha peak and its prominence, and the 95% spectral edge of each channel. "
        + "A flat epoch gives zeros."
)]
internal sealed record SpectralShapeStage : SpectralStage
{
    [Option("low", "Where the fit begins, in Hz.", Min = 0.01)]
    public double LowHz { get; init; } = 2;

    [Option("high", "Where it ends. Keep it inside any filter's pass band.", Min = 0.1)]
    public double HighHz { get; init; } = 40;

    protected internal override string? FindFault() =>
        (HighHz - LowHz) * WindowSeconds < 4 ? "from `low` to `high` there are under four bins." : base.FindFault();

    protected override FeaturePlan Plan(SignalLayout input)
    {
        double high = Math.Min(HighHz, HighestFitShareOfRate * input.SampleRate);
        double binHz = new Welch(input.SampleRate, WindowSeconds).BinHz;
        string[] names = ["aperiodic.slope", "aperiodic.offset", "alpha-peak.frequency", "alpha-peak.prominence", "spectral-edge"];
        FeaturePlan plan = FeaturePlan.PerChannel(input, names, (row, epoch, channel, output) =>
        {
            SpectralShape shape = SpectralShape.Of(Spectra(row)[epoch, channel].Density, binHz, LowHz, high);
            output[0] = (float)shape.Slope;
            output[1] = (float)shape.Offset;
            output[2] = (float)shape.AlphaPeakHz;
            output[3] = (float)shape.AlphaProminence;
            output[4] = (float)shape.EdgeHz;
        });
        return high < HighHz ? plan with { Notice = Say($"at a rate of {input.SampleRate} Hz, the fit ends at {high} Hz.") } : plan;
    }
}
