using System.Runtime.CompilerServices;
using Microsoft.ML.Runtime;

namespace NeuroML;

/// <summary>What the stages of one <see cref="MLContext"/> share: its seed, its settings and the results computed so far.</summary>
internal sealed class Workspace(IHostEnvironment environment)
{
    public const int DefaultSeed = 42;

    private static readonly TimeSpan CancellationPollInterval = TimeSpan.FromMilliseconds(50);

    private static readonly ConditionalWeakTable<IHostEnvironment, Workspace> All = [];

    private EegSettings _settings = new();

    public int Seed { get; } = MLNetBridge.SeedOf(environment) ?? DefaultSeed;

    /// <summary><see cref="MLContext.GpuDeviceId"/> and <see cref="MLContext.FallbackToCpu"/>, as they are now.</summary>
    public (int? Id, bool FallbackToCpu) Gpu => MLNetBridge.GpuOf(environment);

    public ResultCache Cache { get; private set; } = new(new EegSettings());

    /// <summary>The caller's share of the machine, within this context's limit.</summary>
    public Compute Compute => _settings.Threads is { } threads ? Compute.Current.Limited(threads) : Compute.Current;

    /// <param name="owner">An <see cref="MLContext"/>, one of its catalogs, or its environment.</param>
    public static Workspace Of(object owner) =>
        All.GetValue(owner is IHostEnvironment host and not MLContext ? host : MLNetBridge.EnvironmentOf(owner), key => new Workspace(key));

    /// <summary>The seed of one stage in the fold at hand.</summary>
    public int SeedFor(Stage stage) => SplitMix.Derive(SplitMix.Derive(Seed, Compute.Current.SeedPart), (int)RowKeys.Of([], stage.Id));

    /// <summary>How a public method does its work: within this context's threads, and until its caller cancels.</summary>
    public T Run<T>(Func<T> work, CancellationToken cancellation) => Compute.CancelledBy(cancellation).Run(work);

    /// <summary>Does a fit's work until its caller cancels it, or ML.NET cancels the whole context.</summary>
    /// <remarks>ML.NET only sets a flag, so a timer watches it. Scoring ignores it, since a model outlives its trial.</remarks>
    public T RunUntilContextIsCancelled<T>(Func<T> work)
    {
        using CancellationTokenSource cancellation = CancellationTokenSource.CreateLinkedTokenSource(Compute.Cancellation);
        using Timer timer = new(_ => Poll(), state: null, CancellationPollInterval, CancellationPollInterval);
        Poll();
        return Run(work, cancellation.Token);

        void Poll()
        {
            try
            {
                if (MLNetBridge.IsCancelled(environment))
                {
                    cancellation.Cancel();
                }
            }
            catch (ObjectDisposedException)
            {
                // The timer's last tick came after the work had ended.
            }
        }
    }

    public void Configure(EegSettings settings)
    {
        if (settings.Threads < 1 || Math.Min(settings.MemoryBytes, settings.CacheBytes) < 0)
        {
            throw new InvalidInputException(
                Say(
                    $"Threads must be at least 1 and the bytes at least 0; "
                        + $"they are {settings.Threads}, {settings.MemoryBytes} and {settings.CacheBytes}."
                )
            );
        }

        if (settings.CacheFolder is { } folder)
        {
            new FeatureCache(folder).Create();
        }

        Cache = new ResultCache(settings);
        _settings = settings;
    }

    /// <summary>Reports to <see cref="MLContext.Log"/>.</summary>
    public void Warn(string message)
    {
        using IChannel channel = environment.Start("NeuroML");
        channel.Warning(MessageSensitivity.None, "{0}", message);
    }
}
