using NeuroML.Signal;

namespace NeuroML;

[Stage("notch", "Removes mains noise. Put it before a band-pass, which could hide the line that it looks for.")]
internal sealed record NotchStage : SignalStage
{
    // The lower of the two mains frequencies sets the margin and the least rate while the frequency is still unknown.
    private const double LowerMainsHz = 50;

    [Option(
        "hz",
        "The frequency. By default 50 or 60, whichever each recording shows, and no notch if it shows neither.",
        Min = 1,
        IsMain = true
    )]
    public double? Hz { get; init; }

    [Option("quality", "The frequency divided by the notch's width.", Min = 1, Max = 1000)]
    public double Quality { get; init; } = 30;

    // The margin is about twelve time constants of the filter's slowest pole.
    internal override double? MarginSeconds => 4 * Quality / (Hz ?? LowerMainsHz);

    protected override SignalPlan Plan(SignalLayout input)
    {
        bool isRateTooLow = Hz is null ? input.SampleRate < Mains.MinSampleRate : Hz >= input.SampleRate / 2;
        if (isRateTooLow)
        {
            return SignalPlan.StepAside(Say($"a rate of {input.SampleRate} Hz cannot carry {Hz ?? LowerMainsHz} Hz"));
        }

        return new SignalPlan(row =>
        {
            double? hz = Hz ?? DetectMainsHz(row);
            if (hz is null)
            {
                return row.Recording;
            }

            IirFilter filter = IirDesign.Notch(hz.Value, Quality, input.SampleRate);
            return row.Recording.Change(samples => filter.ApplyZeroPhase(samples, input.Channels.Count));
        });
    }

    private static double? DetectMainsHz(StageRow row)
    {
        double? hz = Mains.FindHz(row.Recording.Samples.Span, row.Recording.Channels.Count, row.Recording.SampleRate);
        row.Notice(hz is null ? "no mains noise was found." : Say($"mains noise was found at {hz} Hz, and removed."));
        return hz;
    }
}
