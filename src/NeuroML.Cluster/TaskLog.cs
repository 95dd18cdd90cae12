namespace NeuroML.Cluster;

/// <summary>What the last try of a task wrote to its log.</summary>
internal sealed class TaskLog
{
    /// <summary>The kind of the line with which each try begins.</summary>
    public const string Start = "task";

    /// <summary>The kind of the line that is written before an item.</summary>
    public const string Begun = "begun";

    /// <summary>The kind of the line that is written after an item.</summary>
    public const string Ended = "ended";

    private readonly string[] _lines;

    public TaskLog(JobFolder folder, string step, int task)
    {
        Path = folder.Log(step, Say($"{task}"));
        string[] lines = File.Exists(Path) ? File.ReadAllLines(Path) : [];
        int lastTry = Array.FindLastIndex(lines, line => line.StartsWith($"{Start}: ", StringComparison.Ordinal));
        _lines = lines[Math.Max(0, lastTry)..];
    }

    public string Path { get; }

    /// <summary>Each line that has a kind, such as <c>warning</c>, before its colon.</summary>
    public IEnumerable<(string Kind, string Text)> Remarks =>
        _lines.Select(line => line.Split(": ", 2)).Where(parts => parts.Length == 2).Select(parts => (parts[0], parts[1]));

    /// <summary>The items that it began and did not end.</summary>
    public string[] Unfinished
    {
        get
        {
            Dictionary<string, int> ended = TextsOf(Ended).CountBy(name => name).ToDictionary();
            IEnumerable<KeyValuePair<string, int>> begun = TextsOf(Begun).CountBy(name => name);
            return [.. begun.Where(item => item.Value > ended.GetValueOrDefault(item.Key)).Select(item => item.Key)];
        }
    }

    /// <summary>The line that best tells why it failed, or null if there is no log.</summary>
    public string? Cause => TextsOf("error").LastOrDefault() ?? TextsOf("slurmstepd").LastOrDefault() ?? _lines.LastOrDefault();

    private IEnumerable<string> TextsOf(string kind) => Remarks.Where(remark => remark.Kind == kind).Select(remark => remark.Text);
}
