using System.Text.Json.Serialization;

namespace NeuroML;

/// <summary>An epoch that was dropped.</summary>
/// <param name="Epoch">Its number, from 0.</param>
/// <param name="OnsetSeconds">After the file's first sample.</param>
/// <param name="DurationSeconds">Its length.</param>
/// <param name="Reason"><c>flat</c>, <c>amplitude</c>, <c>jump</c>, <c>high-frequency</c> or <c>marked-bad</c>.</param>
public sealed record RejectedEpoch(
    int Epoch,
    [property: JsonPropertyName("onset")] double OnsetSeconds,
    [property: JsonPropertyName("duration")] double DurationSeconds,
    string Reason
);
