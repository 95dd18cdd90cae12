using System.Text.Json;
using System.Text.Json.Nodes;

namespace NeuroML;

/// <summary>What cleaning did to one recording.</summary>
/// <param name="RepairedChannels">The channels that were interpolated.</param>
/// <param name="RejectedEpochs">The epochs that were dropped.</param>
/// <param name="RemovedComponents">The independent components that were removed or shrunk.</param>
public sealed record QualityRecord(
    IReadOnlyList<RepairedChannel> RepairedChannels,
    IReadOnlyList<RejectedEpoch> RejectedEpochs,
    IReadOnlyList<RemovedComponent> RemovedComponents
)
{
    private static readonly JsonSerializerOptions Json = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    /// <summary>Such as <c>1 channel repaired (T7), 2 components removed (eye, muscle)</c>.</summary>
    public override string ToString() =>
        Listed(
            new[]
            {
                Part(
                    RepairedChannels.Count,
                    "channel",
                    "repaired",
                    RepairedChannels.Select(channel => $"{channel.Channel} {channel.Reason}")
                ),
                Part(RemovedComponents.Count, "component", "removed", Tally(RemovedComponents.Select(component => component.Label))),
                Part(RejectedEpochs.Count, "epoch", "rejected", Tally(RejectedEpochs.Select(epoch => epoch.Reason))),
            }
                .OfType<string>()
                .DefaultIfEmpty("nothing repaired, removed or rejected")
        );

    /// <summary>One entry of the <c>Quality</c> column: its kind, a space, and JSON.</summary>
    internal static string Serialize<T>(T entry) => $"{typeof(T).Name} {JsonSerializer.Serialize(entry, Json)}";

    internal static QualityRecord Parse(IReadOnlyList<string> entries)
    {
        return new QualityRecord(Read<RepairedChannel>(), Read<RejectedEpoch>(), Read<RemovedComponent>());

        T[] Read<T>() =>
            [
                .. entries
                    .Select(entry => entry.Split(' ', 2))
                    .Where(parts => parts[0] == typeof(T).Name)
                    .Select(parts => JsonSerializer.Deserialize<T>(parts[1], Json)!),
            ];
    }

    internal JsonNode ToJson() => JsonSerializer.SerializeToNode(this, Json)!;

    private static IEnumerable<string> Tally(IEnumerable<string> kinds) =>
        kinds.CountBy(kind => kind).Select(count => Say($"{count.Value} {count.Key}"));

    private static string? Part(int count, string noun, string verb, IEnumerable<string> details) =>
        count == 0 ? null : $"{Counted(count, noun)} {verb} ({Listed(details)})";
}
