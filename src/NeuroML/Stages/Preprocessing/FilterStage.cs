using NeuroML.Signal;

namespace NeuroML;

/// <summary>The base of the band-pass, high-pass and low-pass stages, which differ only in their edges.</summary>
internal abstract record FilterStage : SignalStage
{
    private const int DefaultOrder = 4;

    // A filter cannot have an edge above the first of these shares of the Nyquist frequency. Such an edge is moved to the second.
    private const double HighestEdgeShare = 0.99;
    private const double LoweredEdgeShare = 0.94;

    // A FIR filter's length grows as its low edge falls, and is over five minutes at this one.
    private const double LowestFirEdgeHz = 0.01;

    [Option("method", "The kind of filter.")]
    public FilterMethod Method { get; init; }

    [Option("order", "The Butterworth filter's order. By default 4.", Min = 1, Max = 16)]
    public int? Order { get; init; }

    protected abstract (double? LowHz, double? HighHz) Edges { get; }

    // The margin is about twelve time constants of the filter's slowest pole.
    internal override double? MarginSeconds => 1.25 * (Order ?? DefaultOrder) / (Edges.LowHz > 0 ? Edges.LowHz : Edges.HighHz);

    protected internal override string? FindFault()
    {
        if (Edges.LowHz >= Edges.HighHz)
        {
            return Say($"`low` ({Edges.LowHz} Hz) must be below `high` ({Edges.HighHz} Hz).");
        }

        if (Method == FilterMethod.Fir && Order is not null)
        {
            return "`order` is for Butterworth filters. A FIR filter's length follows from its edges.";
        }

        if (Method == FilterMethod.Fir && Edges.LowHz is > 0 and < LowestFirEdgeHz)
        {
            return Say($"a FIR filter's low edge must be at least {LowestFirEdgeHz} Hz.");
        }

        return null;
    }

    protected override SignalPlan Plan(SignalLayout input)
    {
        double nyquist = input.SampleRate / 2;
        double? low = Edges.LowHz > 0 ? Edges.LowHz : null;
        double? high = Edges.HighHz > HighestEdgeShare * nyquist ? LoweredEdgeShare * nyquist : Edges.HighHz;
        if (low >= (high ?? HighestEdgeShare * nyquist))
        {
            throw new InvalidInputException(
                Say($"`{Id}`: at {input.SampleRate} Hz a recording holds nothing above the low edge of {low} Hz. Lower it.")
            );
        }

        Action<Span<float>, int> filter =
            Method == FilterMethod.Fir
                ? FirDesign.BandPass(low, high, input.SampleRate).ApplyZeroPhase
                : IirDesign.Butterworth(Order ?? DefaultOrder, low, high, input.SampleRate).ApplyZeroPhase;
        SignalPlan plan = new(row => row.Recording.Change(samples => filter(samples, input.Channels.Count)));
        if (high == Edges.HighHz)
        {
            return plan;
        }

        return plan with
        {
            Notice = Say($"the {Edges.HighHz} Hz edge was lowered to {high} Hz, which a rate of {input.SampleRate} Hz can carry."),
        };
    }
}
