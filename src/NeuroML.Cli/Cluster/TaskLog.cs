namespace NeuroML.Cli;

/// <summary>What the last try of a task wrote to its log.</summary>
internal sealed class TaskLog
{
    private readonly string[] _lines;

    public TaskLog(JobFolder folder, string step, int task)
    {
        Path = folder.Log(step, Say($"{task}"));
        string[] lines = File.Exists(Path) ? File.ReadAllLines(Path) : [];
        _lines = lines[Math.Max(0, Array.FindLastIndex(lines, line => line.StartsWith("task: ", StringComparison.Ordinal)))..];
    }

    public string Path { get; }

    /// <summary>Each line that has a kind, such as <c>warning</c>, before its colon.</summary>
    public IEnumerable<(string Kind, string Text)> Remarks =>
        _lines.Select(line => line.Split(": ", 2)).Where(parts => parts.Length == 2).Select(parts => (parts[0], parts[1]));

    /// <summary>The pieces that it began and did not end.</summary>
    public string[] Unfinished
    {
        get
        {
            Dictionary<string, int> ended = Said(SlurmRun.Ended).CountBy(name => name).ToDictionary();
            return
            [
                .. Said(SlurmRun.Begun)
                    .CountBy(name => name)
                    .Where(begun => begun.Value > ended.GetValueOrDefault(begun.Key))
                    .Select(begun => begun.Key),
            ];
        }
    }

    /// <summary>The line that best tells why it failed, or null if there is no log.</summary>
    public string? Cause => Said("error").LastOrDefault() ?? Said("slurmstepd").LastOrDefault() ?? _lines.LastOrDefault();

    private IEnumerable<string> Said(string kind) => Remarks.Where(remark => remark.Kind == kind).Select(remark => remark.Text);
}
