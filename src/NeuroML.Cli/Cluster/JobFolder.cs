using System.Text;
using System.Text.Json;

namespace NeuroML.Cli;

/// <summary>The files through which a run's tasks talk, on the file system that the nodes share.</summary>
/// <param name="root">Beside the run's output.</param>
/// <param name="id">Tells this work from any other that was sent to the same place.</param>
internal sealed class JobFolder(string root, string id)
{
    public const string Gather = "gather";

    private const string OutputName = "output.txt";

    public string Root { get; } = Path.GetFullPath(root);

    public string Id => id;

    /// <summary>How the names of all jobs begin that write here.</summary>
    public string Place => $"neuroml-{Hash(Root)}-";

    public string Work => Path.Combine(Root, $"work-{id}");

    public string Cache => Path.Combine(Work, "cache");

    /// <summary>What the gathering job printed.</summary>
    public string Output => Path.Combine(Work, OutputName);

    public static string Hash(string text) => RowKeys.Serialize(RowKeys.Of([], text))[..12];

    public string JobName(string step) => $"{Place}{id}-{step}";

    /// <param name="step">Its name.</param>
    /// <param name="task">A number, or a pattern that stands for one.</param>
    public string Log(string step, string task) => Path.Combine(Root, $"{step}-{task}.log");

    /// <summary>The tasks that have left no whole result.</summary>
    public int[] Missing(string step, int tasks) => [.. Enumerable.Range(0, tasks).Where(task => !File.Exists(Result(step, task, tasks)))];

    public void Write(string step, int task, int tasks, Dictionary<int, string> results)
    {
        byte[] json = JsonSerializer.SerializeToUtf8Bytes(results);
        StagedFiles.WriteOne(Result(step, task, tasks), stream => stream.Write([.. Encoding.ASCII.GetBytes(Checksum(json)), .. json]));
    }

    /// <summary>By piece. A damaged file is deleted, so that its task runs again.</summary>
    public Dictionary<int, string> Read(string step)
    {
        Dictionary<int, string> results = [];
        foreach (string path in Directory.Exists(Work) ? Directory.GetFiles(Work, $"{step}-*.result") : [])
        {
            byte[] bytes = File.ReadAllBytes(path);
            int length = Checksum([]).Length;
            if (bytes.Length > length && Encoding.ASCII.GetString(bytes, 0, length) == Checksum(bytes.AsSpan(length)))
            {
                JsonSerializer
                    .Deserialize<Dictionary<int, string>>(bytes.AsSpan(length))!
                    .ToList()
                    .ForEach(result => results[result.Key] = result.Value);
            }
            else
            {
                File.Delete(path);
            }
        }

        return results;
    }

    /// <summary>Makes way for this run: other work's results go, and so does any earlier gathering of its own.</summary>
    public void Prepare()
    {
        StagedFiles.WriteOne(Output, _ => { });
        File.Delete(Result(Gather, 0, 1));
        Directory
            .GetDirectories(Root, $"work-{new string('?', id.Length)}")
            .Where(other => other != Work && IsWorkFolder(other))
            .ToList()
            .ForEach(other => Directory.Delete(other, recursive: true));
    }

    // A user may have a folder such as work-from-spring1, whose name fits the pattern.
    private static bool IsWorkFolder(string path) =>
        Path.GetFileName(path)["work-".Length..].All(char.IsAsciiHexDigitLower) && File.Exists(Path.Combine(path, OutputName));

    private static string Checksum(ReadOnlySpan<byte> bytes) => Say($"{System.IO.Hashing.XxHash3.HashToUInt64(bytes):x16}");

    private string Result(string step, int task, int tasks) => Path.Combine(Work, Say($"{step}-{task}-of-{tasks}.result"));
}
