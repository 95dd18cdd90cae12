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

    /// <summary>Returns a summary such as <c>1 channel repaired (T7 flat), 2 components removed (1 eye, 1 muscle)</c>.</summary>
    public override string ToString()
    {
        string?[] parts =
        [
            Part(RepairedChannels.Count, "channel", "repaired", RepairedChannels.Select(channel => $"{channel.Channel} {channel.Reason}")),
            Part(RemovedComponents.Count, "component", "removed", CountEach(RemovedComponents.Select(component => component.Label))),
            Part(RejectedEpochs.Count, "epoch", "rejected", CountEach(RejectedEpochs.Select(epoch => epoch.Reason))),
        ];
        return Listed(parts.OfType<string>().DefaultIfEmpty("nothing repaired, removed or rejected"));
    }

    /// <summary>Returns one entry of the <c>Quality</c> column: its kind, a space, and JSON.</summary>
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

    /// <summary>Returns it as the command line prints it under <c>quality</c>.</summary>
    public JsonNode ToJson() => JsonSerializer.SerializeToNode(this, Json)!;

    private static IEnumerable<string> CountEach(IEnumerable<string> kinds) =>
        kinds.CountBy(kind => kind).Select(count => Say($"{count.Value} {count.Key}"));

    private static string? Part(int count, string noun, string verb, IEnumerable<string> details) =>
        count == 0 ? null : $"{Counted(count, noun)} {verb} ({Listed(details)})";
}
