namespace NeuroML.Recordings;

/// <summary>A row of a BIDS <c>channels.tsv</c>.</summary>
internal sealed record SidecarChannel(string Name, ChannelType? Type, string? Unit, bool IsBad, string? Reference);
