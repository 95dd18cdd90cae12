namespace NeuroML.Recordings;

/// <summary>One channel's values at its own rate, in µV if it is a voltage. Missing samples are left out.</summary>
/// <param name="Channel">Which one.</param>
/// <param name="Mean">NaN if it has no samples.</param>
/// <param name="Std">The population standard deviation.</param>
public sealed record ChannelSummary(ChannelInfo Channel, double Mean, double Std);
