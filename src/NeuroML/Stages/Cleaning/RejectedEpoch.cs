using System.Text.Json.Serialization;

namespace NeuroML;

/// <summary>An epoch that was dropped.</summary>
/// <param name="Epoch">The epoch's number, from 0.</param>
/// <param name="OnsetSeconds">The time from the file's first sample to the epoch's.</param>
/// <param name="DurationSeconds">The epoch's length.</param>
/// <param name="Reason">One of <c>flat</c>, <c>amplitude</c>, <c>jump</c>, <c>high-frequency</c> and <c>marked-bad</c>.</param>
public sealed record RejectedEpoch(
    int Epoch,
    [property: JsonPropertyName("onset")] double OnsetSeconds,
    [property: JsonPropertyName("duration")] double DurationSeconds,
    string Reason
)
{
    // Times are rounded to nanoseconds, so that a record shows 0.3 and not 0.30000000000000004.
    private const int Decimals = 9;

    internal static RejectedEpoch Of(Epoch epoch, double sampleRate, string reason) =>
        new(epoch.Number, Math.Round(epoch.OnsetSeconds, Decimals), Math.Round(epoch.Length / sampleRate, Decimals), reason);
}
