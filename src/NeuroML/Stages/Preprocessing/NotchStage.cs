using NeuroML.Signal;

namespace NeuroML;

[Stage("notch", "Removes mains noise. Put it before a band-pass, which could hide the line that it looks for.")]
internal sealed record NotchStage : SignalStage
{
    [Option(
        "hz",
        "The frequency. By default 50 or 60, whichever each recording shows, and no notch if it shows neither.",
        Min = 1,
        IsMain = true
    )]
    public double? Hz { get; init; }

    [Option("quality", "The frequency divided by the notch's width.", Min = 1, Max = 1000)]
    public double Quality { get; init; } = 30;

    // About twelve time constants of its slowest pole.
    internal override double? MarginSeconds => 4 * Quality / (Hz ?? 50);

    protected override SignalPlan Plan(SignalLayout input)
    {
        if (Hz is null ? input.SampleRate < Mains.MinSampleRate : Hz >= input.SampleRate / 2)
        {
            return SignalPlan.StepAside(Say($"a rate of {input.SampleRate} Hz cannot carry {Hz ?? 50} Hz"));
        }

        return new SignalPlan(row =>
        {
            double? found = Hz ?? Mains.FindHz(row.Recording.Samples.Span, input.Channels.Count, input.SampleRate);
            if (Hz is null)
            {
                row.Notice(found is null ? "no mains noise was found." : Say($"mains noise was found at {found} Hz, and removed."));
            }

            IirFilter? filter = found is { } hz ? IirDesign.Notch(hz, Quality, input.SampleRate) : null;
            return filter is null ? row.Recording : row.Recording.Change(samples => filter.ApplyZeroPhase(samples, input.Channels.Count));
        });
    }
}
