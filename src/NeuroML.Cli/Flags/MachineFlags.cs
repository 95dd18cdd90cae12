using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.ML;

namespace NeuroML.Cli;

/// <summary>The options of every command that computes. Only the device can change a result, by its rounding.</summary>
/// <param name="command">It gets the options.</param>
/// <param name="runsModels">Whether a network may run, and so a device can be chosen.</param>
/// <param name="caches">Whether it keeps features on disk unless it is told not to.</param>
internal sealed partial class MachineFlags(Command command, bool runsModels = true, bool caches = false)
{
    public const string CacheSummary =
        "Where features are kept for later runs. The default is $NEUROML_CACHE, else neuroml in your folder for caches.";

    private const long OnePassBytes = 32 << 20;

    private readonly Func<ParseResult, int?> _threads = ThreadsOf(command);
    private readonly Func<ParseResult, string?> _cache = command.Text(
        "--cache",
        "DIR",
        caches ? CacheSummary : "Keep features here for later runs. By default this command keeps none."
    );
    private readonly Func<ParseResult, string?> _limit = command.Text(
        "--cache-limit",
        "SIZE",
        "Such as 500MB. The default is $NEUROML_CACHE_LIMIT, else 10GB."
    );
    private readonly Func<ParseResult, bool> _noCache = command.Switch("--no-cache", "Neither read nor write a cache on disk.");
    private readonly Func<ParseResult, string?> _device = runsModels
        ? command.Text("--device", "cpu|cuda[:N]", "Where networks run. The default is cpu.")
        : _ => null;

    /// <summary>
    /// Adds <c>--threads</c> alone, for a command that has nothing to cache. In a Slurm job, the job's CPUs are the most.
    /// </summary>
    public static Func<ParseResult, int?> ThreadsOf(Command command)
    {
        Func<ParseResult, int?> read = command.Number<int>(
            "--threads",
            "N",
            "The most threads to use. The default is one for each processor."
        );
        return line =>
        {
            int? threads = read(line);
            if (threads is < 1 or > 4096)
            {
                throw new InvalidInputException(Say($"--threads must be from 1 to 4,096, and is {threads}."));
            }

            int? granted = GrantedCpus(Environment.GetEnvironmentVariable);
            return granted is { } most ? Math.Min(most, threads ?? Environment.ProcessorCount) : threads;
        };
    }

    /// <summary>The CPUs of the surrounding Slurm job, or null outside one.</summary>
    /// <remarks>Slurm sets the first variable only if the job asks for it, so it may come from the job that submitted this one.</remarks>
    public static int? GrantedCpus(Func<string, string?> variable) =>
        ((string[])["SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"]).Min(name =>
            int.TryParse(variable(name), CultureInfo.InvariantCulture, out int cpus) && cpus > 0 ? cpus : (int?)null
        );

    /// <summary>Runs a command's work within the limit on threads, loading and saving too.</summary>
    public static int Within(int? threads, Terminal terminal, Action work) =>
        new Compute(threads > Compute.MostThreads ? Compute.MostThreads : threads, 0, terminal.Cancellation).Run(() =>
        {
            work();
            return CommandLine.Success;
        });

    /// <summary>A note on what the disk cache saved, if it held anything.</summary>
    public static string[] CacheUse(MLContext ml) =>
        Workspace.Of(ml).Cache is { Found: > 0 } cache
            ? [$"The cache held {Counted(cache.Found, "result")}, and {Counted(cache.Computed, "more was", "more were")} computed."]
            : [];

    /// <summary>A number of bytes, as 500MB or 10G.</summary>
    public static long Bytes(string flag, string text) =>
        Size().Match(text) is { Success: true } size
            ? (long)
                Math.Min(
                    1e18,
                    double.Parse(size.Groups[1].Value, CultureInfo.InvariantCulture)
                        * Math.Pow(1000, 1 + "KMGT".IndexOf(char.ToUpperInvariant(size.Groups[2].Value[0])))
                )
            : throw new InvalidInputException($"{flag} takes a number with its unit, such as 500MB or 10GB, and is {Quoted(text)}.");

    public void SetAction(Terminal terminal, Action<ParseResult> work) =>
        command.SetAction(line => Within(_threads(line), terminal, () => work(line)));

    /// <param name="line">The options.</param>
    /// <param name="seed">Null for the usual one.</param>
    /// <param name="cluster">Its tasks hand their features on through a cache, if need be one of the run's own.</param>
    /// <param name="onePass">Whether each row is read only once, so that little need be remembered.</param>
    public MLContext CreateContext(ParseResult line, int? seed = null, SlurmRun? cluster = null, bool onePass = false)
    {
        string? folder = _noCache(line) ? null : _cache(line) ?? (caches ? UsualFolder() : null);
        string? limit = _limit(line) ?? Environment.GetEnvironmentVariable("NEUROML_CACHE_LIMIT");
        if (_noCache(line) ? (_cache(line) ?? _limit(line)) is not null : !caches && _cache(line) is null && _limit(line) is not null)
        {
            throw new InvalidInputException(
                _noCache(line)
                    ? "Give either --cache and its limit or --no-cache, not both."
                    : "--cache-limit is for a cache. Name one with --cache."
            );
        }

        EegSettings usual = new();
        MLContext ml = new(seed ?? Workspace.DefaultSeed);
        ml.ConfigureEeg(
            new EegSettings
            {
                CacheFolder = cluster is { IsWorker: false } ? null : folder ?? cluster?.Folder.Cache,
                CacheBytes =
                    folder is null ? long.MaxValue
                    : string.IsNullOrWhiteSpace(limit) ? usual.CacheBytes
                    : Bytes("--cache-limit", limit),
                MemoryBytes = onePass ? OnePassBytes : usual.MemoryBytes,
            }
        );
        return _device(line)?.Trim().ToUpperInvariant().Split(':') switch
        {
            null or ["CPU"] => ml,
            ["CUDA"] => OnGpu(ml, 0, cluster),
            ["CUDA", var number] when byte.TryParse(number, out byte id) => OnGpu(ml, id, cluster),
            _ => throw new InvalidInputException($"--device takes cpu, cuda or cuda:N, and is {Quoted(_device(line)!)}."),
        };
    }

    // Nobody asked for this cache, so a home that cannot be written must not stop the work.
    private static string? UsualFolder()
    {
        try
        {
            new FeatureCache(FeatureCache.DefaultFolder).Create();
            return FeatureCache.DefaultFolder;
        }
        catch (InvalidInputException) when (string.IsNullOrWhiteSpace(Environment.GetEnvironmentVariable("NEUROML_CACHE")))
        {
            return null;
        }
    }

    // A GPU that cannot be used is refused now, and not after the features. A machine that only submits jobs need have none.
    private static MLContext OnGpu(MLContext ml, int id, SlurmRun? cluster)
    {
        (ml.GpuDeviceId, ml.FallbackToCpu) = (id, false);
        if (cluster is null)
        {
            Deep.Libtorch.DeviceOf(Workspace.Of(ml));
        }

        return ml;
    }

    [GeneratedRegex(@"^\s*([0-9]+(?:\.[0-9]+)?)\s*([KMGT])B?\s*$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Size();
}
