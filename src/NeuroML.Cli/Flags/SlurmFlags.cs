using System.CommandLine.Parsing;

namespace NeuroML.Cli;

/// <summary>The options that send a command's work to a Slurm cluster.</summary>
internal sealed class SlurmFlags
{
    public const string TaskOption = "--slurm-task";
    public const string PassOption = "--sbatch";

    private const int UsualTasks = 100;

    private static readonly string[] Passed = ["partition", "time-limit", "mem", "account"];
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

    private readonly Func<ParseResult, bool> _slurm;
    private readonly Func<ParseResult, bool> _dryRun;
    private readonly Func<ParseResult, int?> _tasks;
    private readonly Func<ParseResult, string?>[] _passed;
    private readonly Func<ParseResult, string[]> _others;
    private readonly Option<string?> _task = new(TaskOption) { Hidden = true };
    private readonly string[] _names;

    public SlurmFlags(Command command)
    {
        int before = command.Options.Count;
        _slurm = command.Switch(
            "--slurm",
            "Send the work to Slurm as job arrays, and wait for it. --threads is then each task's CPUs, by default 1."
        );
        _passed =
        [
            command.Text("--partition", "NAME", "With --slurm: where the jobs run."),
            command.Text("--time-limit", "H:MM:SS", "With --slurm: each task's time, as sbatch's --time."),
            command.Text("--mem", "SIZE", "With --slurm: each task's memory, such as 8G."),
            command.Text("--account", "NAME", "With --slurm: whom to charge."),
        ];
        _others = command.Texts(
            PassOption,
            "OPTION[=VALUE]",
            "With --slurm: any other long option of sbatch, such as qos=long. Repeat it for more."
        );
        _tasks = command.Number<int>(
            "--tasks",
            "N",
            Say($"With --slurm: the most tasks in an array. The default is {UsualTasks}, or the cluster's limit.")
        );
        _dryRun = command.Switch("--dry-run", "With --slurm: print the scripts, and submit nothing.");
        command.Add(_task);
        _names = [.. command.Options.Skip(before).Select(option => option.Name)];
    }

    /// <summary>Null without <c>--slurm</c>.</summary>
    /// <param name="line">The options.</param>
    /// <param name="terminal">For progress and results.</param>
    /// <param name="folder">Where the scripts, the logs and the tasks' results go.</param>
    /// <param name="cohorts">The same recordings, under each label.</param>
    /// <param name="recipe">What else the results depend on, beside the options.</param>
    public SlurmRun? Open(ParseResult line, Terminal terminal, string folder, Cohort[] cohorts, string recipe)
    {
        Token[] tokens = [.. line.Tokens];
        if (!_slurm(line))
        {
            return Array.Find(tokens, token => token.Type == TokenType.Option && _names.Contains(token.Value)) is { } idle
                ? throw new InvalidInputException($"{idle.Value} is for a cluster. Add --slurm, or leave it out.")
                : null;
        }

        string[] options =
        [
            Say($"--cpus-per-task={line.GetValue<string?>("--threads") ?? "1"}"),
            .. Passed
                .Zip(_passed)
                .Where(option => option.Second(line) is not null)
                .Select(option => $"--{option.First.Split('-')[0]}={option.Second(line)}"),
            .. _others(line).Select(Checked),
        ];

        // How the work is shared out changes no result, so a run that is given more memory or time goes on where it was.
        string[] neutral = [.. _names, "--threads", "--cache", "--cache-limit", "--no-cache"];
        bool IsNeutral(int i) =>
            tokens[i].Type == TokenType.Option
                ? neutral.Contains(tokens[i].Value)
                : i > 0
                    && tokens[i - 1] is { Type: TokenType.Option, Value: not ("--slurm" or "--dry-run" or "--no-cache") } flag
                    && neutral.Contains(flag.Value);
        string work = string.Join(
            '\0',
            tokens
                .Where((_, i) => !IsNeutral(i))
                .Select(token => token.Value)
                .Append(recipe)
                .Concat(cohorts.SelectMany(cohort => cohort.Entries).Select(entry => entry.Description))
        );
        string[]? task = line.GetValue(_task)?.Split('/');
        return new SlurmRun(terminal, new JobFolder(folder, task?[0] ?? JobFolder.Hash(Product.Version + work)), cohorts, task?[1..])
        {
            Scripts = new JobScripts([.. tokens.Select(token => token.Value)], options),
            MostTasks =
                _tasks(line) is var most && most < 1
                    ? throw new InvalidInputException(Say($"--tasks must be at least 1, and is {most}."))
                    : most ?? UsualTasks,
            IsDry = _dryRun(line),
        };
    }

    private static string Checked(string typed)
    {
        string option = typed.TrimStart('-');
        string name = option.Split('=')[0];
        return name.Length < 2 || !name.All(c => char.IsAsciiLetterOrDigit(c) || c == '-')
                ? throw new InvalidInputException(
                    $"{PassOption} takes one long option of sbatch, such as qos=long, and is {Quoted(typed)}."
                )
            : Reserved.Any(own => own.StartsWith(name, StringComparison.Ordinal))
                ? throw new InvalidInputException($"NeuroML needs sbatch's --{name} for itself. Leave it out.")
            : $"--{option}";
    }
}
