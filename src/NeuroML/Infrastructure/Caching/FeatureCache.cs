using System.IO.Hashing;
using System.Text.RegularExpressions;

namespace NeuroML;

/// <summary>A folder of what stages made of recordings, which any number of processes may share.</summary>
/// <remarks>
/// Each result is one file that ends in a checksum. An entry that is damaged, gone, or cannot be written costs only time.
/// </remarks>
/// <param name="folder">It need not exist.</param>
public sealed partial class FeatureCache(string folder)
{
    private const double KeptShare = 0.8;
    private const double CheckedShare = 0.05;

    // A fix to a reader or a kernel changes results without changing any stage's version, so entries belong to one build.
    private static readonly UInt128 Build = RowKeys.Of(
        [],
        string.Concat(new[] { typeof(Signal.Welch), typeof(Recording), typeof(Stage) }.Select(type => type.Module.ModuleVersionId))
    );

    private readonly Lock _trimming = new();
    private long _unchecked;

    /// <summary>Where the command line keeps it: <c>NEUROML_CACHE</c>, else <c>neuroml</c> in the user's folder for caches.</summary>
    public static string DefaultFolder =>
        Variable("NEUROML_CACHE")
        ?? Path.Combine(
            OperatingSystem.IsLinux()
                ? Variable("XDG_CACHE_HOME")
                    ?? Path.Combine(
                        Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify),
                        ".cache"
                    )
                : Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData),
            "neuroml"
        );

    internal long Limit { get; init; } = long.MaxValue;

    /// <summary>What it holds for each stage, from the largest.</summary>
    public IReadOnlyList<(string Stage, int Entries, long Bytes)> List() =>
        [
            .. Entries()
                .GroupBy(file => file.Name.Split('.')[1])
                .Select(own => (own.Key, own.Count(), Bytes: own.Sum(file => file.Length)))
                .OrderByDescending(own => own.Bytes),
        ];

    /// <summary>Deletes the entries that were used longest ago, until the rest fit in some bytes. It touches no other file.</summary>
    public void Clear(long keptBytes = 0)
    {
        long total = 0;
        foreach (
            FileInfo file in Entries()
                .OrderByDescending(file => file.LastWriteTimeUtc)
                .Where(file => (total += Math.Max(1, file.Length)) > keptBytes)
        )
        {
            Try(file.Delete);
        }
    }

    /// <summary>Features say something about people, so a folder that NeuroML makes is its user's alone.</summary>
    internal void Create()
    {
        if (!OperatingSystem.IsWindows())
        {
            try
            {
                Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // The check below says why.
            }
        }

        StagedFiles.CheckWritable(Path.Combine(folder, "entry"));
    }

    internal StageResult? Find(UInt128 key, string stage)
    {
        FileInfo file = new(PathOf(key, stage));
        byte[] bytes = [];
        Try(() => bytes = file.Exists ? File.ReadAllBytes(file.FullName) : []);
        int length = bytes.Length - sizeof(ulong);
        if (length <= 0 || BitConverter.ToUInt64(bytes, length) != Checksum(key, bytes.AsSpan(0, length)))
        {
            return null;
        }

        if (DateTime.UtcNow - file.LastWriteTimeUtc > TimeSpan.FromHours(1))
        {
            Try(() => file.LastWriteTimeUtc = DateTime.UtcNow);
        }

        using BinaryReader reader = new(new MemoryStream(bytes));
        return StageResult.Read(reader);
    }

    internal void Add(UInt128 key, string stage, StageResult result)
    {
        using MemoryStream bytes = new();
        using BinaryWriter writer = new(bytes);
        result.Write(writer);
        writer.Write(Checksum(key, bytes.GetBuffer().AsSpan(0, (int)bytes.Length)));

        // No temporary file and no flush: the checksum exposes a torn entry, and two writers of one key write the same bytes.
        Try(() =>
        {
            Directory.CreateDirectory(Path.GetDirectoryName(PathOf(key, stage))!);
            File.WriteAllBytes(PathOf(key, stage), bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
        });

        // Adding up the folder is slow. A process does so whenever it has written a share of the limit, and by lot, in case many each write
        // less.
        long stride = Math.Max(1, (long)(CheckedShare * Limit));
        if (Interlocked.Add(ref _unchecked, bytes.Length) >= stride || (long)((ulong)(key >> 64) % (ulong)stride) < bytes.Length)
        {
            lock (_trimming)
            {
                _unchecked = 0;
                if (Entries().Sum(file => file.Length) > (1 - CheckedShare) * Limit)
                {
                    Clear((long)(KeptShare * Limit));
                }
            }
        }
    }

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { } value && !string.IsNullOrWhiteSpace(value) ? value : null;

    private static ulong Checksum(UInt128 key, ReadOnlySpan<byte> bytes) => XxHash3.HashToUInt64(bytes, (long)key);

    private static void Try(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // Another process was quicker, or the disk is full. The run goes on without the entry.
        }
    }

    [GeneratedRegex(@"^[0-9a-f]{32}\.[a-z0-9-]*\.bin$")]
    private static partial Regex EntryName();

    private List<FileInfo> Entries()
    {
        List<FileInfo> entries = [];
        for (int part = 0; part < 256; part++)
        {
            DirectoryInfo own = new(Path.Combine(folder, Say($"{part:x2}")));

            // Asking whether a file exists also fixes its size and time, so that it may vanish afterward.
            Try(() =>
                entries.AddRange(own.Exists ? own.EnumerateFiles().Where(file => EntryName().IsMatch(file.Name) && file.Exists) : [])
            );
        }

        return entries;
    }

    private string PathOf(UInt128 key, string stage) =>
        Path.Combine(
            folder,
            Say($"{(byte)key:x2}"),
            Say($"{key ^ Build:x32}.{string.Concat(stage.Take(60).Where(c => c is '-' or (>= 'a' and <= 'z') or (>= '0' and <= '9')))}.bin")
        );
}
