namespace NeuroML.Recordings;

/// <summary>A row of a BIDS <c>channels.tsv</c>.</summary>
internal sealed record SidecarChannel(ChannelType? Type, string? Unit, bool IsBad);
