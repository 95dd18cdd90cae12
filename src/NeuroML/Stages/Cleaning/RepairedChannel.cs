namespace NeuroML;

/// <summary>A channel that was interpolated from the others.</summary>
/// <param name="Channel">The channel's name.</param>
/// <param name="Reason">One of <c>missing</c>, <c>marked</c>, <c>flat</c>, <c>noisy</c> and <c>uncorrelated</c>.</param>
public sealed record RepairedChannel(string Channel, string Reason);
