namespace NeuroML.Recordings;

/// <summary>One channel's values at its own rate, in µV if it is a voltage. Missing samples are left out.</summary>
/// <param name="Channel">The channel.</param>
/// <param name="Mean">The mean, which is NaN if the channel has no samples.</param>
/// <param name="Std">The population standard deviation.</param>
public sealed record ChannelSummary(ChannelInfo Channel, double Mean, double Std);
