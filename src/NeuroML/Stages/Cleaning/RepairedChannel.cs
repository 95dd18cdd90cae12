namespace NeuroML;

/// <summary>A channel that was interpolated from the others.</summary>
/// <param name="Channel">Its name.</param>
/// <param name="Reason"><c>missing</c>, <c>marked</c>, <c>flat</c>, <c>noisy</c> or <c>uncorrelated</c>.</param>
public sealed record RepairedChannel(string Channel, string Reason);
