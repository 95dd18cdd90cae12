namespace NeuroML.Recordings;

/// <summary>The way from a channel's stored numbers to its values, which are <c>Gain × stored + Zero</c>.</summary>
internal readonly record struct ChannelScale(double Gain, double Zero = 0)
{
    /// <summary>Returns the scale of a channel that stores a value of 0 as <paramref name="baseline"/>.</summary>
    public static ChannelScale Around(double baseline, double gain) => new(gain, -baseline * gain);

    /// <summary>Turns a reader of stored numbers into a reader of values.</summary>
    public static SignalSource.Reader Apply(IReadOnlyList<ChannelScale> scales, SignalSource.Reader read) =>
        (channels, first, output) => read([.. channels.Select(channel => scales[channel.Index].Before(channel))], first, output);

    /// <summary>Turns a reader of stored numbers into a reader of values, where all channels have one gain.</summary>
    public static SignalSource.Reader Apply(double gain, int channels, SignalSource.Reader read) =>
        Apply([.. Enumerable.Repeat(new ChannelScale(gain), channels)], read);

    private ChannelPick Before(ChannelPick channel) => new(channel.Index, Gain * channel.Gain, channel.Level - (Zero * channel.Gain));
}
