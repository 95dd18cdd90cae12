namespace NeuroML.Cluster;

/// <summary>How work is sent to Slurm. Every task starts your own program again, and is told its share of the work.</summary>
public sealed record SlurmOptions
{
    /// <summary>The option by which a task is told its share. Its value belongs in <see cref="Task"/>.</summary>
    public const string TaskOption = "--slurm-task";

    private const int DefaultMaxTasks = 100;

    // NeuroML sets these options of sbatch itself, or they would hide the jobs from it.
    private static readonly string[] Reserved =
    [
        "array",
        "dependency",
        "job-name",
        "output",
        "error",
        "wrap",
        "wait",
        "chdir",
        "kill-on-invalid-dep",
        "test-only",
        "clusters",
        "quiet",
    ];

    /// <summary>Where the scripts, the logs and the tasks' results go. All nodes must share it.</summary>
    public required string Folder { get; init; }

    /// <summary>The program, and those of its arguments that stand before <see cref="TaskOption"/>.</summary>
    public required IReadOnlyList<string> Command { get; init; }

    /// <summary>The arguments that follow <see cref="TaskOption"/> and its value.</summary>
    public IReadOnlyList<string> Arguments { get; init; } = [];

    /// <summary>The value of <see cref="TaskOption"/> that this process was started with. It is null in the process that submits.</summary>
    public string? Task { get; init; }

    /// <summary>
    /// All that the results depend on beside the recordings, such as the pipeline. Only the same work resumes from old results.
    /// </summary>
    public string WorkDescription { get; init; } = "";

    /// <summary>The number of CPUs of each task. The default is 1.</summary>
    public int CpusPerTask { get; init; } = 1;

    /// <summary>The partition in which the jobs run, or null for the cluster's default.</summary>
    public string? Partition { get; init; }

    /// <summary>Each task's time as sbatch takes it, such as <c>1:30:00</c>, or null for the cluster's default.</summary>
    public string? TimeLimit { get; init; }

    /// <summary>Each task's memory, such as <c>8G</c>, or null for the cluster's default.</summary>
    public string? Memory { get; init; }

    /// <summary>The account to charge, or null for the user's default.</summary>
    public string? Account { get; init; }

    /// <summary>Any other long options of sbatch, such as <c>qos=long</c>.</summary>
    public IReadOnlyList<string> SbatchOptions { get; init; } = [];

    /// <summary>The most tasks in an array. The default is 100, and the cluster's own limit holds too.</summary>
    public int MaxTasks { get; init; } = DefaultMaxTasks;

    /// <summary>Whether to print the scripts and submit nothing.</summary>
    public bool IsDryRun { get; init; }

    internal void Validate()
    {
        if (MaxTasks < 1)
        {
            throw new InvalidInputException(Say($"{Parameter("SlurmOptions.MaxTasks")} must be at least 1, and is {MaxTasks}."));
        }

        foreach (string option in SbatchOptions)
        {
            ValidateSbatchOption(option);
        }
    }

    /// <summary>Returns the arguments for sbatch that every job gets.</summary>
    internal string[] ToSbatchArguments()
    {
        (string Name, string? Value)[] named = [("partition", Partition), ("time", TimeLimit), ("mem", Memory), ("account", Account)];
        return
        [
            Say($"--cpus-per-task={CpusPerTask}"),
            .. named.Where(option => option.Value is not null).Select(option => $"--{option.Name}={option.Value}"),
            .. SbatchOptions.Select(option => $"--{option.TrimStart('-')}"),
        ];
    }

    private static void ValidateSbatchOption(string option)
    {
        string name = option.TrimStart('-').Split('=')[0];
        if (name.Length < 2 || !name.All(c => char.IsAsciiLetterOrDigit(c) || c == '-'))
        {
            throw new InvalidInputException(
                $"{Parameter("SlurmOptions.SbatchOptions")} takes one long option of sbatch, such as qos=long, and is {Quoted(option)}."
            );
        }

        // sbatch takes any unambiguous beginning of an option's name.
        if (Reserved.Any(reserved => reserved.StartsWith(name, StringComparison.Ordinal)))
        {
            throw new InvalidInputException($"NeuroML needs sbatch's --{name} for itself. Leave it out.");
        }
    }
}
