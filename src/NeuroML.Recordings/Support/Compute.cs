using System.Runtime.ExceptionServices;

namespace NeuroML.Recordings;

/// <summary>
/// What a piece of work inherits from its caller: its share of the threads, its part of the seed, and its cancellation.
/// ML.NET's <c>Fit</c> has no parameter for any of them, so they flow with the execution context.
/// </summary>
internal sealed record Compute(int? Threads, int SeedPart, CancellationToken Cancellation)
{
    private static readonly AsyncLocal<Compute?> Ambient = new();

    public static Compute Current => Ambient.Value ?? new Compute(null, 0, default);

    /// <summary>A callback that takes each share of a long fit that has just been done.</summary>
    public Action<double>? Advance { get; init; }

    /// <summary>A test of which files the work may open, which a server sets. Null allows all.</summary>
    public Func<string, bool>? MayRead { get; init; }

    public int ThreadCount => Threads ?? Environment.ProcessorCount;

    /// <summary>The most threads that are ever used. More would only cost memory, and make the native libraries spin.</summary>
    public static int MostThreads => 4 * Environment.ProcessorCount;

    public Compute Limited(int threads) => this with { Threads = Math.Min(Threads ?? MostThreads, threads) };

    /// <summary>Returns the context for one part of the work, such as a fold, which gets a random stream of its own.</summary>
    public Compute ForPart(int part) => this with { SeedPart = SplitMix.Derive(SeedPart, part) };

    /// <summary>Returns the context for one of several fits that follow each other, and so divide the progress among them.</summary>
    public Compute ForPart(int part, int of) => ForPart(part) with { Advance = Advance is { } whole ? share => whole(share / of) : null };

    public Compute CancelledBy(CancellationToken cancellation) =>
        cancellation.CanBeCanceled ? this with { Cancellation = cancellation } : this;

    /// <summary>Runs work with this as the <see cref="Current"/> context.</summary>
    public T Run<T>(Func<T> work)
    {
        Compute? outer = Ambient.Value;
        Ambient.Value = this;
        try
        {
            Cancellation.ThrowIfCancellationRequested();
            return work();
        }
        finally
        {
            Ambient.Value = outer;
        }
    }

    /// <summary>Runs work that returns nothing.</summary>
    public void Run(Action work) =>
        Run(() =>
        {
            work();
            return true;
        });

    /// <summary>Runs jobs that return nothing side by side, as <see cref="Map"/> does.</summary>
    public void ForEach(int count, Action<int> job) =>
        Map(count, index =>
        {
            job(index);
            return true;
        });

    /// <summary>
    /// Runs work that may be given up. It returns the default if <paramref name="limit"/> ends it, and still throws if the caller's own
    /// cancellation does.
    /// </summary>
    public T? Within<T>(Func<T> work, CancellationToken limit)
    {
        using CancellationTokenSource either = CancellationTokenSource.CreateLinkedTokenSource(Cancellation, limit);
        try
        {
            return CancelledBy(either.Token).Run(work);
        }
        catch (Exception error) when (error.GetBaseException() is OperationCanceledException && OnlyLimitWasReached())
        {
            return default;
        }

        bool OnlyLimitWasReached() => limit.IsCancellationRequested && !Cancellation.IsCancellationRequested;
    }

    /// <summary>
    /// Runs the jobs side by side, and divides the threads among them. Of several failures, that of the first job is thrown,
    /// as it would be on one thread.
    /// </summary>
    public T[] Map<T>(int count, Func<int, T> job)
    {
        T[] results = new T[count];
        Exception?[] failures = new Exception?[count];
        int workers = Math.Clamp(count, 1, ThreadCount);
        int next = -1;
        bool failed = false;
        Compute share = this with { Threads = ThreadCount / workers };
        Task[] helpers =
        [
            .. Enumerable
                .Range(1, workers - 1)
                .Select(_ => Task.Factory.StartNew(Work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)),
        ];
        Work();
        Task.WaitAll(helpers, CancellationToken.None);
        if (Array.Find(failures, failure => failure is not null) is { } first)
        {
            ExceptionDispatchInfo.Throw(first);
        }

        return results;

        void Work()
        {
            while (!Volatile.Read(ref failed))
            {
                int index = Interlocked.Increment(ref next);
                if (index >= count)
                {
                    return;
                }

                try
                {
                    results[index] = share.Run(() => job(index));
                }
                catch (Exception error)
                {
                    failures[index] = error;
                    Volatile.Write(ref failed, true);
                }
            }
        }
    }
}
