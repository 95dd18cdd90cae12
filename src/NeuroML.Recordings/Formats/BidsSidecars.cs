using System.Text.Json;

namespace NeuroML.Recordings;

/// <summary>The files that describe a BIDS recording, found by the inheritance principle. For any other recording there are none.</summary>
internal sealed class BidsSidecars
{
    private readonly Dictionary<string, SidecarChannel> _channels = new(StringComparer.OrdinalIgnoreCase);
    private readonly string? _events;

    public BidsSidecars(string recording)
    {
        if (BidsName.OfRecording(recording) is not { } name)
        {
            return;
        }

        // A key in a nearer JSON file overrides the same key further up. Of tables, only the nearest counts.
        foreach (string json in Applicable(recording, name, "eeg.json"))
        {
            using JsonDocument document = InputFile.Read(json, () => Parse(json));
            SampleRate =
                Value(document, "SamplingFrequency") is { ValueKind: JsonValueKind.Number } rate && rate.TryGetDouble(out double hz)
                    ? hz
                    : SampleRate;
            Reference = Value(document, "EEGReference") is { ValueKind: JsonValueKind.String } reference
                ? reference.GetString()
                : Reference;
        }

        _events = Applicable(recording, name, "events.tsv").LastOrDefault();
        if (Applicable(recording, name, "channels.tsv").LastOrDefault() is { } channels)
        {
            foreach (TableRow row in Table.Read(channels, ["name"]).Rows)
            {
                bool bad = string.Equals(row["status"], "bad", StringComparison.OrdinalIgnoreCase);
                _channels.TryAdd(row["name"] ?? "", new SidecarChannel(TypeOf(row["type"]), row["units"], bad));
            }
        }
    }

    public double? SampleRate { get; }

    public string? Reference { get; }

    public SidecarChannel? Channel(string label) => _channels.GetValueOrDefault(label.Trim());

    public IEnumerable<Annotation> ReadEvents() => _events is null ? [] : EventTable.Read(_events);

    private static JsonDocument Parse(string path)
    {
        try
        {
            string text = TextDecoding.Decode(InputFile.ReadAll(path, Limits.TextBytes, "a sidecar")).Text;
            return JsonDocument.Parse(
                text,
                new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
            );
        }
        catch (JsonException error)
        {
            throw new InvalidDataException(Say($"line {error.LineNumber + 1} is not valid JSON. Correct it, or remove the file."), error);
        }
    }

    private static JsonElement? Value(JsonDocument document, string key) =>
        document.RootElement.ValueKind == JsonValueKind.Object && document.RootElement.TryGetProperty(key, out JsonElement value)
            ? value
            : null;

    public static ChannelType? TypeOf(string? type) =>
        type?.ToUpperInvariant() switch
        {
            null => null,
            "EEG" => ChannelType.Eeg,
            "EOG" or "HEOG" or "VEOG" => ChannelType.Eog,
            "ECG" or "EKG" => ChannelType.Ecg,
            "EMG" => ChannelType.Emg,
            "REF" => ChannelType.Reference,
            "TRIG" or "STIM" => ChannelType.Trigger,
            _ => ChannelType.Other,
        };

    // From the data set's root down to the recording's folder: the files whose every entity the recording shares.
    private static IEnumerable<string> Applicable(string recording, BidsName name, string suffix)
    {
        List<string> folders = [Path.GetDirectoryName(Path.GetFullPath(recording))!];
        while (Path.GetFileName(folders[0]) is "eeg" or ['s', 'e', 's', '-', ..] or ['s', 'u', 'b', '-', ..])
        {
            folders.Insert(0, Path.GetDirectoryName(folders[0])!);
        }

        return folders.SelectMany(folder =>
            Directory
                .EnumerateFiles(folder, "*" + suffix)
                .Select(file => (File: file, Name: BidsName.Of(file)))
                .Where(other => other.Name.Suffix == suffix && other.Name.Entities.All(entity => name.Entities.Contains(entity)))
                .OrderBy(other => other.Name.Entities.Count)
                .ThenBy(other => other.File, StringComparer.Ordinal)
                .Select(other => other.File)
        );
    }
}
