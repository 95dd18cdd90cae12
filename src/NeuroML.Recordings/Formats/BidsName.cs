namespace NeuroML.Recordings;

/// <summary>A BIDS file name: <c>sub-01_task-rest_eeg.edf</c> has the entities sub and task, and the suffix <c>eeg.edf</c>.</summary>
internal sealed record BidsName(IReadOnlyList<(string Key, string Value)> Entities, string Suffix)
{
    public string? this[string key] => Entities.FirstOrDefault(entity => entity.Key == key).Value;

    public static BidsName Of(string path)
    {
        string[] parts = Path.GetFileName(path).Split('_');
        return new BidsName(
            [.. parts[..^1].Select(part => part.Split('-', 2) is [var key, var value] ? (key, value) : (part, ""))],
            parts[^1]
        );
    }

    public static BidsName? OfRecording(string path) =>
        Of(path) is var name && name["sub"] is not null && name.Suffix.StartsWith("eeg.", StringComparison.OrdinalIgnoreCase) ? name : null;
}
