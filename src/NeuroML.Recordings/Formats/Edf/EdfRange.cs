namespace NeuroML.Recordings;

/// <summary>The values that a channel's lowest and highest 16-bit number stand for in a written EDF file.</summary>
internal readonly record struct EdfRange(double Low, double High)
{
    public const int DigitalMax = 32767;

    // The header has eight characters for each limit, of which one may be a sign.
    private const double LargestValue = 9_999_998;

    /// <summary>The difference between two neighbouring values that can be stored.</summary>
    public double Step => (High - Low) / (2 * DigitalMax);

    /// <summary>Returns the range for a channel, or null if it is empty, holds NaN or is too large for the header.</summary>
    public static EdfRange? Of(OutputChannel channel, SampleWindow.Extent extent)
    {
        extent = extent with { Low = extent.Low / channel.UnitSize, High = extent.High / channel.UnitSize };
        if (!(extent.Largest < LargestValue))
        {
            return null;
        }

        // The codes of a trigger must come back exactly, so each step is made 1.
        EdfRange exact = new(extent.Low, extent.Low + (2 * DigitalMax));
        bool isVoltage = Units.Microvolts(channel.Unit) is not null;
        bool holdsCodes = extent.IsWhole && channel.UnitSize == 1 && (!isVoltage || channel.Type == ChannelType.Trigger);
        if (holdsCodes && extent.High <= exact.High)
        {
            return exact;
        }

        // The limits are rounded outward to what the eight characters hold exactly.
        double scale = Math.Pow(10, Math.Clamp(4 - Math.Floor(Math.Log10(extent.Largest + 2)), 0, 4));
        return new EdfRange(Math.Floor(extent.Low * scale) / scale, (Math.Floor(extent.High * scale) + 1) / scale);
    }

    public short Digitize(double value) => (short)Math.Round(((value - Low) / (High - Low) * 2 * DigitalMax) - DigitalMax);
}
