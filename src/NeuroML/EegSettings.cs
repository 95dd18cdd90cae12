namespace NeuroML;

/// <summary>How one <see cref="MLContext"/> uses the machine. None of it changes a result.</summary>
public sealed record EegSettings
{
    /// <summary>The most threads that NeuroML's stages use, from 1. Null, the default, is one for each processor.</summary>
    public int? Threads { get; init; }

    /// <summary>The memory for cached features and signals. The default is a quarter of the machine's, and at most 4 GB.</summary>
    public long MemoryBytes { get; init; } = Math.Min(4L << 30, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4);

    /// <summary>A folder in which features are kept for later runs. Null, the default, keeps nothing on disk.</summary>
    public string? CacheFolder { get; init; }

    /// <summary>The most that the folder's entries may take. Those that were used longest ago go first. The default is 10 GB.</summary>
    public long CacheBytes { get; init; } = 10_000_000_000;
}
