using System.Text.Json;

namespace NeuroML.Recordings;

/// <summary>The files that describe a BIDS recording, found by the inheritance principle. For any other recording there are none.</summary>
internal sealed class BidsSidecars
{
    private const int LongestBlankBytes = 64;

    private readonly List<SidecarChannel> _channels = [];

    /// <param name="recording">The path of any recording.</param>
    /// <param name="warnings">Takes what was odd about the sidecars.</param>
    public BidsSidecars(string recording, List<string> warnings)
    {
        if (BidsName.OfRecording(recording) is not { } name)
        {
            return;
        }

        // A key in a nearer JSON file overrides the same key further up. Of tables, only the nearest counts.
        foreach (string json in Filled("eeg.json"))
        {
            using JsonDocument document = InputFile.Read(json, () => Parse(json));
            if (Value(document, "SamplingFrequency") is { ValueKind: JsonValueKind.Number } rate && rate.TryGetDouble(out double hz))
            {
                SampleRate = hz;
            }

            if (Value(document, "EEGReference") is { ValueKind: JsonValueKind.String } reference)
            {
                // BIDS requires the key, and has this word for an unknown reference.
                Reference = reference.ValueEquals("n/a") ? null : reference.GetString();
            }
        }

        // An events.tsv that cannot be opened is reported by whoever reads it.
        string? events = Applicable(recording, name, "events.tsv").LastOrDefault();
        EventsFile = events is not null && InputFile.IsAvailable(events) && IsSkipped(events) ? null : events;
        ElectrodesFile = Applicable(recording, name, "electrodes.tsv").LastOrDefault();
        if (Filled("channels.tsv").LastOrDefault() is { } channels)
        {
            Table table = Table.Read(channels, ["name"]);
            warnings.AddRange(table.Warnings.Select(warning => $"channels.tsv: {warning}"));
            foreach (TableRow row in table.Rows.Where(row => row["name"] is not null))
            {
                bool isBad = string.Equals(row["status"], "bad", StringComparison.OrdinalIgnoreCase);
                _channels.Add(new SidecarChannel(row["name"]!, TypeOf(row["type"]), row["units"], isBad, row["reference"]));
            }

            if (_channels.Count == 0)
            {
                warnings.Add("its channels.tsv names no channel, and is passed over.");
            }
        }

        string[] Filled(string suffix) => [.. Applicable(recording, name, suffix).Where(file => !IsSkipped(file))];

        bool IsSkipped(string file)
        {
            bool isEmpty = IsEmpty(file);
            if (isEmpty)
            {
                warnings.Add($"its {BidsName.Of(file).Suffix} is empty, and is passed over.");
            }

            return isEmpty;
        }
    }

    public double? SampleRate { get; }

    public string? Reference { get; }

    public string? EventsFile { get; }

    public string? ElectrodesFile { get; }

    /// <summary>Whether a file holds nothing but white space, as those do that a converter has left unfilled.</summary>
    public static bool IsEmpty(string path) =>
        InputFile.Read(
            path,
            () =>
                InputFile.Length(path) <= LongestBlankBytes
                && string.IsNullOrWhiteSpace(TextDecoding.Decode(InputFile.ReadAll(path, LongestBlankBytes, "a sidecar")).Text)
        );

    /// <summary>Returns the text of a key at the top of a JSON sidecar, if it has one.</summary>
    public static string? ReadText(string path, string key)
    {
        using JsonDocument document = InputFile.Read(path, () => Parse(path));
        return Value(document, key) is { ValueKind: JsonValueKind.String } value ? value.GetString() : null;
    }

    /// <summary>Returns the row of <c>channels.tsv</c> for each label, or null, and warns of the rows that match none.</summary>
    /// <remarks>
    /// Converters tidy the names in the table and leave the file as it is, so <c>C3</c> must match <c>EEG C3-REF</c>. Each way of
    /// matching gets only the rows and labels that the stricter ways have left.
    /// </remarks>
    public SidecarChannel?[] Match(IReadOnlyList<string> labels, List<string> warnings)
    {
        const int EdfLabelLength = 16;
        SidecarChannel?[] matched = new SidecarChannel?[labels.Count];
        if (_channels.Count == 0)
        {
            return matched;
        }

        string[] rows = [.. _channels.Select(channel => channel.Name)];
        HashSet<int> used = [];
        MatchBy(names => names.Select(Table.Clean));
        MatchBy(names => names.Select(name => Table.Clean(name[..Math.Min(name.Length, EdfLabelLength)])));
        MatchBy(names => names.Select(name => ChannelLabel.Parse(name).FullName));
        MatchBy(Electrodes.Name);

        string[] unmatched = [.. rows.Where((row, i) => !used.Contains(i) && !row.EndsWith("Annotations", StringComparison.Ordinal))];
        if (unmatched.Length > 0)
        {
            warnings.Add(
                $"channels.tsv lists {Listed(unmatched.Select(Quoted), 6)}, which the file does not have, so those rows are not used. "
                    + "Give them the names in the file."
            );
        }

        return matched;

        void MatchBy(Func<IReadOnlyList<string>, IEnumerable<string>> keysOf)
        {
            ILookup<string, int> rowsByKey = keysOf(rows)
                .Index()
                .ToLookup(row => row.Item, row => row.Index, StringComparer.OrdinalIgnoreCase);
            foreach ((int channel, string key) in keysOf(labels).Index().Where(label => matched[label.Index] is null))
            {
                if (rowsByKey[key].FirstOrDefault(row => !used.Contains(row), -1) is >= 0 and int found)
                {
                    used.Add(found);
                    matched[channel] = _channels[found];
                }
            }
        }
    }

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

    // From the data set's root down to the recording's folder: the files whose every entity the recording shares. Only positions have a
    // `space`, which says nothing of the recordings that they belong to.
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
                .Where(other => other.Name.Suffix == suffix)
                .Where(other => other.Name.Entities.All(entity => entity.Key == "space" || name.Entities.Contains(entity)))
                .OrderBy(other => other.Name.Entities.Count)
                .ThenBy(other => other.File, StringComparer.Ordinal)
                .Select(other => other.File)
        );
    }
}
