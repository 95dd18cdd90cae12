using System.Globalization;

namespace NeuroML.Recordings;

/// <summary>The sections of a .vhdr or .vmrk file. The first line, which names the format, is not needed.</summary>
internal sealed class BrainVisionIni
{
    private readonly Dictionary<string, List<(string Key, string Value)>> _sections = new(StringComparer.OrdinalIgnoreCase);

    public BrainVisionIni(string path)
    {
        byte[] bytes = InputFile.ReadAll(path, Limits.TextBytes, "a BrainVision header");
        List<(string, string)>? section = null;
        foreach (ReadOnlySpan<char> raw in TextDecoding.Decode(bytes, "windows-1252").Text.AsSpan().EnumerateLines())
        {
            string line = raw.Trim().ToString();
            if (line is ['[', .. var name, ']'])
            {
                _sections[name.Trim()] = section = _sections.GetValueOrDefault(name.Trim()) ?? [];
            }
            else if (!line.StartsWith(';') && line.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, var value])
            {
                section?.Add((key, value));
            }
        }
    }

    public string? this[string section, string key] =>
        Entries(section).FirstOrDefault(entry => entry.Key.Equals(key, StringComparison.OrdinalIgnoreCase)).Value is { Length: > 0 } value
            ? value
            : null;

    /// <summary>The fields of a channel or a marker. A comma within a field is written <c>\1</c>.</summary>
    public static string[] Fields(string value) =>
        [.. value.Split(',').Select(field => field.Replace(@"\1", ",", StringComparison.Ordinal).Trim())];

    public static double? Parse(string? text) =>
        double.TryParse(text?.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : null;

    public IReadOnlyList<(string Key, string Value)> Entries(string section) => _sections.GetValueOrDefault(section) ?? [];

    /// <summary>A whole number of at least 0, or null if the key is absent.</summary>
    public long? Count(string section, string key) =>
        this[section, key] is not { } text ? null
        : long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long count) && count < 1L << 48 ? count
        : throw new InvalidDataException($"its header is damaged: {key} is {Quoted(text)}. Export it again.");
}
