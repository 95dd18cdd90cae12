using Microsoft.ML;

namespace NeuroML.Cli;

/// <summary>The options of every command that computes. Only the device can change a result, by its rounding.</summary>
/// <param name="command">It gets the options.</param>
/// <param name="runsModels">Whether a network may run, and so a device can be chosen.</param>
internal sealed class MachineFlags(Command command, bool runsModels = true)
{
    private readonly Func<ParseResult, int?> _threads = ThreadsOf(command);
    private readonly Func<ParseResult, string?> _cache =
        command.Text("--cache", "DIR", "Keep features here for later runs. The default is $NEUROML_CACHE, else none.");

    private readonly Func<ParseResult, bool> _noCache = command.Switch("--no-cache", "Neither read nor write a cache on disk.");

    private readonly Func<ParseResult, string?> _device = runsModels ? command.Text("--device", "cpu|cuda[:N]", "Where networks run. The default is cpu.") : _ => null;

    /// <summary>Adds <c>--threads</c> alone, for a command that has nothing to cache.</summary>
    public static Func<ParseResult, int?> ThreadsOf(Command command)
    {
        Func<ParseResult, int?> read = command.Number<int>("--threads", "N", "The most threads to use. The default is one for each processor.");
        return line => read(line) is var threads && threads is null or (>= 1 and <= 4096)
            ? threads
            : throw new InvalidInputException(Say($"--threads must be from 1 to 4,096, and is {threads}."));
    }

    /// <summary>Runs a command's work within the limit on threads, loading and saving too.</summary>
    public static int Within(int? threads, Terminal terminal, Action work) => new Compute(threads, 0, terminal.Cancellation).Run(() =>
    {
        work();
        return CommandLine.Success;
    });

    public void SetAction(Terminal terminal, Action<ParseResult> work) => command.SetAction(line => Within(_threads(line), terminal, () => work(line)));

    public MLContext CreateContext(ParseResult line, int? seed = null)
    {
        if (_noCache(line) && _cache(line) is not null)
        {
            throw new InvalidInputException("Give either --cache or --no-cache, not both.");
        }

        string? folder = _noCache(line) ? null : _cache(line) ?? Environment.GetEnvironmentVariable("NEUROML_CACHE");
        MLContext ml = new(seed ?? Workspace.DefaultSeed);
        ml.ConfigureEeg(new EegSettings { CacheFolder = string.IsNullOrWhiteSpace(folder) ? null : folder });
        return _device(line)?.Trim().ToUpperInvariant().Split(':') switch
        {
            null or ["CPU"] => ml,
            ["CUDA"] => OnGpu(ml, 0),
            ["CUDA", var number] when byte.TryParse(number, out byte id) => OnGpu(ml, id),
            _ => throw new InvalidInputException($"--device takes cpu, cuda or cuda:N, and is {Quoted(_device(line)!)}."),
        };
    }

    // A GPU that cannot be used is refused now, and not after the features.
    private static MLContext OnGpu(MLContext ml, int id)
    {
        (ml.GpuDeviceId, ml.FallbackToCpu) = (id, false);
        Deep.Libtorch.DeviceOf(Workspace.Of(ml));
        return ml;
    }
}
