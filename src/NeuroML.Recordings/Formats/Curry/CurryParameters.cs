namespace NeuroML.Recordings;

/// <summary>
/// One of Curry's text files. It holds sections of keys between <c>NAME START</c> and <c>NAME END</c>, and lists of lines between
/// <c>NAME START_LIST</c> and <c>NAME END_LIST</c>.
/// </summary>
internal sealed class CurryParameters
{
    private readonly Dictionary<(string Section, string Key), string> _values = [];
    private readonly OrderedDictionary<string, List<string>> _lists = [];

    public CurryParameters(string path)
    {
        string text = TextDecoding.Decode(InputFile.ReadAll(path, Limits.TextBytes, "a Curry parameter file"), "windows-1252").Text;
        string section = "";
        List<string>? list = null;
        foreach (ReadOnlySpan<char> untrimmed in text.AsSpan().EnumerateLines())
        {
            string line = untrimmed.Trim().ToString();
            string[] words = line.Split('#')[0].Split((char[]?)null, 3, StringSplitOptions.RemoveEmptyEntries);
            if (words is [_, "END_LIST"])
            {
                list = null;
            }
            else if (list is not null)
            {
                list.Add(line);
            }
            else if (words is [var listName, "START_LIST"])
            {
                list = [];
                _lists.TryAdd(listName, list);
            }
            else if (words is [var sectionName, "START"])
            {
                section = sectionName;
            }
            else if (line.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, var value])
            {
                _values.TryAdd((section, Normalize(key)), value);
            }
        }
    }

    /// <summary>The names of the lists, in the file's order.</summary>
    public IEnumerable<string> ListNames => _lists.Keys;

    public string? this[string key, string section = "DATA_PARAMETERS"] => _values.GetValueOrDefault((section, Normalize(key)));

    public long? Integer(string key) => HeaderValues.Integer(this[key]);

    public IReadOnlyList<string> List(string name) => _lists.GetValueOrDefault(name) ?? [];

    /// <summary>Returns the numbers in each line of a list.</summary>
    public double?[][] Table(string name) =>
        [.. List(name).Select(line => Array.ConvertAll(line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries), HeaderValues.Number))];

    // Curry 6 writes NUM_SAMPLES where later versions write NumSamples.
    private static string Normalize(string key) => key.Replace("_", "", StringComparison.Ordinal).ToUpperInvariant();
}
