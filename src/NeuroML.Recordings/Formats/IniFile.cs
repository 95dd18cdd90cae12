namespace NeuroML.Recordings;

/// <summary>A header of <c>key=value</c> lines under <c>[Section]</c> titles. Lines before any title are in the section "".</summary>
internal sealed class IniFile
{
    private readonly Dictionary<string, List<string>> _sections = new(StringComparer.OrdinalIgnoreCase) { [""] = [] };

    /// <param name="path">The file.</param>
    /// <param name="kind">What a message calls it, such as "a BrainVision header".</param>
    public IniFile(string path, string kind)
    {
        byte[] bytes = InputFile.ReadAll(path, Limits.TextBytes, kind);
        List<string> section = _sections[""];
        foreach (ReadOnlySpan<char> untrimmed in TextDecoding.Decode(bytes, "windows-1252").Text.AsSpan().EnumerateLines())
        {
            string line = untrimmed.Trim().ToString();
            if (line is ['[', .. var title, ']'])
            {
                _sections.TryAdd(title.Trim(), []);
                section = _sections[title.Trim()];
            }
            else if (line.Length > 0 && !line.StartsWith(';'))
            {
                section.Add(line);
            }
        }
    }

    /// <summary>Returns the first value of a key, or null if it is absent or blank.</summary>
    public string? this[string section, string key]
    {
        get
        {
            string? value = Entries(section).FirstOrDefault(entry => entry.Key.Equals(key, StringComparison.OrdinalIgnoreCase)).Value;
            return string.IsNullOrEmpty(value) ? null : value;
        }
    }

    public IReadOnlyList<string> Lines(string section) => _sections.GetValueOrDefault(section) ?? [];

    public IEnumerable<KeyValuePair<string, string>> Entries(string section) =>
        Lines(section)
            .Select(line => line.Split('=', 2, StringSplitOptions.TrimEntries))
            .Where(parts => parts.Length == 2)
            .Select(parts => KeyValuePair.Create(parts[0], parts[1]));

    /// <summary>Returns a whole number of at least 0, or null if the key is absent.</summary>
    public long? Count(string section, string key)
    {
        if (this[section, key] is not { } text)
        {
            return null;
        }

        if (HeaderValues.Integer(text) is not (>= 0 and long count))
        {
            throw new InvalidDataException($"its header is damaged: {key} is {Quoted(text)}. Export it again.");
        }

        return count;
    }
}
