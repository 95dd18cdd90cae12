using NeuroML.Signal;

namespace NeuroML;

/// <summary>What band-pass, high-pass and low-pass have in common.</summary>
internal abstract record FilterStage : SignalStage
{
    private const int DefaultOrder = 4;

    // Shares of half the rate: an edge beyond the first cannot be realised, and is moved to the second.
    private const double Highest = 0.99;
    private const double Clipped = 0.94;

    [Option("method", "The kind of filter.")]
    public FilterMethod Method { get; init; }

    [Option("order", "The Butterworth filter's order. By default 4.", Min = 1, Max = 16)]
    public int? Order { get; init; }

    protected abstract (double? LowHz, double? HighHz) Edges { get; }

    // About twelve time constants of its slowest pole.
    internal override double? MarginSeconds => 1.25 * (Order ?? DefaultOrder) / (Edges.LowHz > 0 ? Edges.LowHz : Edges.HighHz);

    protected internal override string? FindFault() =>
        Edges.LowHz >= Edges.HighHz ? Say($"`low` ({Edges.LowHz} Hz) must be below `high` ({Edges.HighHz} Hz).")
        : Method == FilterMethod.Fir && Order is not null
            ? "`order` is for Butterworth filters. A FIR filter's length follows from its edges."
        : Method == FilterMethod.Fir && Edges.LowHz is > 0 and < 0.01 ? "a FIR filter's low edge must be at least 0.01 Hz."
        : null;

    protected override SignalPlan Plan(SignalLayout input)
    {
        double nyquist = input.SampleRate / 2;
        double? low = Edges.LowHz > 0 ? Edges.LowHz : null;
        double? high = Edges.HighHz > Highest * nyquist ? Clipped * nyquist : Edges.HighHz;
        if (low >= (high ?? Highest * nyquist))
        {
            throw new InvalidInputException(
                Say($"`{Id}`: at {input.SampleRate} Hz a recording holds nothing above the low edge of {low} Hz. Lower it.")
            );
        }

        Action<Span<float>, int> filter =
            Method == FilterMethod.Fir
                ? FirDesign.BandPass(low, high, input.SampleRate).ApplyZeroPhase
                : IirDesign.Butterworth(Order ?? DefaultOrder, low, high, input.SampleRate).ApplyZeroPhase;
        return new SignalPlan(row => row.Recording.Change(samples => filter(samples, input.Channels.Count)))
        {
            Notice =
                high == Edges.HighHz
                    ? null
                    : Say($"the {Edges.HighHz} Hz edge was lowered to {high} Hz, which a rate of {input.SampleRate} Hz can carry."),
        };
    }
}
