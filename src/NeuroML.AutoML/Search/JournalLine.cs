using System.IO.Hashing;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace NeuroML.AutoML;

/// <summary>The fits that one trial added to a journal, as one line of JSON that ends in its own checksum.</summary>
/// <param name="Fits">The fits, by the hashes of their pipeline and their training rows.</param>
/// <param name="FeatureSeconds">How long each set of features took, by its hash.</param>
internal sealed record JournalLine(
    IReadOnlyList<KeyValuePair<string, Fit>> Fits,
    IReadOnlyList<KeyValuePair<string, double>> FeatureSeconds
)
{
    private const string ChecksumKey = "checksum";

    /// <summary>Returns null for a damaged line.</summary>
    /// <param name="line">The line, without its end.</param>
    /// <param name="needsChecksum">False for a journal of the first release, whose lines have none.</param>
    public static JournalLine? Parse(ReadOnlySpan<byte> line, bool needsChecksum)
    {
        try
        {
            JsonObject json = JsonNode.Parse(line)!.AsObject();
            bool isChecked = needsChecksum || json.ContainsKey(ChecksumKey);
            if (isChecked && !HasRightChecksum(line))
            {
                return null;
            }

            return new JournalLine(
                [.. json["fits"]!.AsArray().Select(fit => KeyValuePair.Create((string)fit!["key"]!, ReadFit(fit)))],
                [.. json["feature_seconds"]!.AsObject().Select(features => KeyValuePair.Create(features.Key, (double)features.Value!))]
            );
        }
        catch (Exception error)
            when (error is JsonException or InvalidOperationException or FormatException or NullReferenceException or ArgumentException)
        {
            return null;
        }
    }

    /// <summary>The line, with its end.</summary>
    public byte[] ToBytes()
    {
        JsonObject json = new() { ["feature_seconds"] = ResultJson.Of(FeatureSeconds), ["fits"] = JsonText.Array(Fits.Select(WriteFit)) };

        // The checksum's key goes before the closing brace.
        byte[] body = Encoding.UTF8.GetBytes(json.ToJsonString())[..^1];
        return [.. body, .. EndingOf(body), (byte)'\n'];
    }

    private static byte[] EndingOf(ReadOnlySpan<byte> body) =>
        Encoding.UTF8.GetBytes(Say($",\"{ChecksumKey}\":\"{XxHash3.HashToUInt64(body):x16}\"}}"));

    private static bool HasRightChecksum(ReadOnlySpan<byte> line)
    {
        int lastKey = line.LastIndexOf((byte)',');
        return lastKey >= 0 && line[lastKey..].TrimEnd((byte)'\r').SequenceEqual(EndingOf(line[..lastKey]));
    }

    private static Fit ReadFit(JsonNode fit)
    {
        Dictionary<int, float[]> scores = [];
        foreach ((int index, JsonNode? row) in fit["rows"]!.AsArray().Index())
        {
            scores.Add((int)row!, [.. fit["probabilities"]![index]!.AsArray().Select(probability => (float)probability!)]);
        }

        return new Fit(scores, (double)fit["seconds"]!, (string?)fit["failure"]);
    }

    private static JsonObject WriteFit(KeyValuePair<string, Fit> fit) =>
        new()
        {
            ["key"] = fit.Key,
            ["seconds"] = Math.Round(fit.Value.Seconds, 4),
            ["failure"] = fit.Value.Failure,
            ["rows"] = JsonText.Array(fit.Value.Scores.Keys.Select(row => (JsonNode)row)),
            ["probabilities"] = JsonText.Array(fit.Value.Scores.Values.Select(row => JsonText.Array(row.Select(p => (JsonNode)p)))),
        };
}
