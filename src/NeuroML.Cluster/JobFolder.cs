using System.IO.Hashing;
using System.Text;
using System.Text.Json;

namespace NeuroML.Cluster;

/// <summary>The files through which a run's tasks talk, on the file system that the nodes share.</summary>
/// <param name="root">The folder, which lies beside the run's output.</param>
/// <param name="id">Tells this work from any other that was sent to the same place.</param>
internal sealed class JobFolder(string root, string id)
{
    /// <summary>The name of a run's last job, which gathers the others' results.</summary>
    public const string Gather = "gather";

    private const int IdLength = 12;
    private const string OutputName = "output.txt";

    public string Root { get; } = Path.GetFullPath(root);

    public string Id => id;

    /// <summary>How the names of all jobs begin that write here.</summary>
    public string JobPrefix => $"neuroml-{Hash(Root)}-";

    /// <summary>The folder of this work's results, which is deleted once the run has succeeded.</summary>
    public string Work => Path.Combine(Root, $"work-{id}");

    /// <summary>What the gathering job printed.</summary>
    public string Output => Path.Combine(Work, OutputName);

    public static string Hash(string text) => Checksum(Encoding.UTF8.GetBytes(text))[..IdLength];

    public string JobName(string step) => $"{JobPrefix}{id}-{step}";

    /// <summary>Returns the path of a task's log.</summary>
    /// <param name="step">The step's name.</param>
    /// <param name="task">A number, or a pattern that stands for one.</param>
    public string Log(string step, string task) => Path.Combine(Root, $"{step}-{task}.log");

    /// <summary>Returns the tasks that have left no whole result.</summary>
    public int[] Missing(string step, int tasks) => [.. Enumerable.Range(0, tasks).Where(task => !File.Exists(Result(step, task, tasks)))];

    public void Write(string step, int task, int tasks, Dictionary<int, string> results)
    {
        byte[] json = JsonSerializer.SerializeToUtf8Bytes(results);
        StagedFiles.WriteOne(Result(step, task, tasks), stream => stream.Write([.. Encoding.ASCII.GetBytes(Checksum(json)), .. json]));
    }

    /// <summary>Returns the result of each item of a step. A damaged file is deleted, so that its task runs again.</summary>
    public Dictionary<int, string> Read(string step)
    {
        Dictionary<int, string> results = [];
        foreach (string path in Directory.Exists(Work) ? Directory.GetFiles(Work, $"{step}-*.result") : [])
        {
            byte[] bytes = File.ReadAllBytes(path);
            int length = Checksum([]).Length;
            if (bytes.Length > length && Encoding.ASCII.GetString(bytes, 0, length) == Checksum(bytes.AsSpan(length)))
            {
                foreach ((int item, string result) in JsonSerializer.Deserialize<Dictionary<int, string>>(bytes.AsSpan(length))!)
                {
                    results[item] = result;
                }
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
        foreach (string other in Directory.GetDirectories(Root, $"work-{new string('?', id.Length)}"))
        {
            if (other != Work && IsWorkFolder(other))
            {
                Directory.Delete(other, recursive: true);
            }
        }
    }

    // A user may have a folder such as work-from-spring1, whose name fits the pattern.
    private static bool IsWorkFolder(string path) =>
        Path.GetFileName(path)["work-".Length..].All(char.IsAsciiHexDigitLower) && File.Exists(Path.Combine(path, OutputName));

    private static string Checksum(ReadOnlySpan<byte> bytes) => Say($"{XxHash3.HashToUInt64(bytes):x16}");

    private string Result(string step, int task, int tasks) => Path.Combine(Work, Say($"{step}-{task}-of-{tasks}.result"));
}
