using System.CommandLine.Parsing;
using System.Runtime.InteropServices;
using NeuroML.Cluster;

namespace NeuroML.Cli;

/// <summary>The options that send a command's work to a Slurm cluster.</summary>
internal sealed class SlurmFlags
{
    /// <summary>The option whose values may look like options themselves.</summary>
    public const string PassOption = "--sbatch";

    private static readonly SlurmOptions Defaults = new() { Folder = "", Command = [] };
    private static readonly string[] MachineOptions = ["--threads", "--cache", "--cache-limit", "--no-cache"];
    private static readonly string[] Switches = ["--slurm", "--dry-run", "--no-cache"];

    private readonly Func<ParseResult, bool> _slurm;
    private readonly Func<ParseResult, string?> _partition;
    private readonly Func<ParseResult, string?> _timeLimit;
    private readonly Func<ParseResult, string?> _memory;
    private readonly Func<ParseResult, string?> _account;
    private readonly Func<ParseResult, string[]> _others;
    private readonly Func<ParseResult, int?> _tasks;
    private readonly Func<ParseResult, bool> _dryRun;
    private readonly Option<string?> _task = new(SlurmOptions.TaskOption) { Hidden = true };
    private readonly MachineFlags _machine;
    private readonly string[] _names;

    public SlurmFlags(Command command, MachineFlags machine)
    {
        int earlierOptions = command.Options.Count;
        _machine = machine;
        _slurm = command.Switch(
            "--slurm",
            "Send the work to Slurm as job arrays, and wait for it. --threads is then each task's CPUs, by default 1."
        );
        _partition = command.Text("--partition", "NAME", "With --slurm: where the jobs run.");
        _timeLimit = command.Text("--time-limit", "H:MM:SS", "With --slurm: each task's time, as sbatch's --time.");
        _memory = command.Text("--mem", "SIZE", "With --slurm: each task's memory, such as 8G.");
        _account = command.Text("--account", "NAME", "With --slurm: whom to charge.");
        _others = command.Texts(
            PassOption,
            "OPTION[=VALUE]",
            "With --slurm: any other long option of sbatch, such as qos=long. Repeat it for more."
        );
        _tasks = command.Number<int>(
            "--tasks",
            "N",
            Say($"With --slurm: the most tasks in an array. The default is {Defaults.MaxTasks}, or the cluster's limit.")
        );
        _dryRun = command.Switch("--dry-run", "With --slurm: print the scripts, and submit nothing.");
        command.Add(_task);
        _names = [.. command.Options.Skip(earlierOptions).Select(option => option.Name)];
    }

    /// <summary>Returns the executor that the options describe, or null without <c>--slurm</c>.</summary>
    /// <param name="line">The parsed command line.</param>
    /// <param name="terminal">It shows the progress and the results.</param>
    /// <param name="folder">Where the scripts, the logs and the tasks' results go.</param>
    /// <param name="recipe">What else the results depend on, beside the options and the recordings.</param>
    public SlurmExecutor? CreateExecutor(ParseResult line, Terminal terminal, string folder, string recipe)
    {
        if (!_slurm(line))
        {
            RefuseClusterOptions(line);
            return null;
        }

        // The tasks run this very program with this very runtime, whatever their PATH is.
        string host = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "dotnet"));
        string[] words = [.. line.Tokens.Select(token => token.Value)];
        SlurmOptions options = new()
        {
            Folder = folder,
            Command = [host, typeof(SlurmFlags).Assembly.Location, words[0]],
            Arguments = words[1..],
            Task = line.GetValue(_task),
            WorkDescription = string.Join('\0', WordsThatDecideResults(line).Append(recipe)),
            CpusPerTask = _machine.RequestedThreads(line) ?? Defaults.CpusPerTask,
            Partition = _partition(line),
            TimeLimit = _timeLimit(line),
            Memory = _memory(line),
            Account = _account(line),
            SbatchOptions = _others(line),
            MaxTasks = _tasks(line) ?? Defaults.MaxTasks,
            IsDryRun = _dryRun(line),
        };
        return new SlurmExecutor(options, new TerminalJobMonitor(terminal));
    }

    private void RefuseClusterOptions(ParseResult line)
    {
        if (line.Tokens.FirstOrDefault(token => token.Type == TokenType.Option && _names.Contains(token.Value)) is { } option)
        {
            throw new InvalidInputException($"{option.Value} is for a cluster. Add --slurm, or leave it out.");
        }
    }

    // How the work is shared out changes no result, so a run that is given more memory or time goes on where it was.
    private IEnumerable<string> WordsThatDecideResults(ParseResult line)
    {
        bool skipsValue = false;
        foreach (Token token in line.Tokens)
        {
            bool isOption = token.Type == TokenType.Option;
            bool isNeutral = isOption ? _names.Contains(token.Value) || MachineOptions.Contains(token.Value) : skipsValue;
            skipsValue = isOption && isNeutral && !Switches.Contains(token.Value);
            if (!isNeutral)
            {
                yield return token.Value;
            }
        }
    }
}
