using System.IO.Hashing;
using System.Text.RegularExpressions;

namespace NeuroML;

/// <summary>A folder that caches the stages' results for each recording. Any number of processes may share it.</summary>
/// <remarks>
/// Each result is one file that ends in a checksum. An entry that is damaged, gone, or cannot be written costs only time.
/// </remarks>
/// <param name="folder">The cache's folder, which need not exist yet.</param>
public sealed partial class FeatureCache(string folder)
{
    // A full cache is trimmed to this share of its limit, so that it is not full again at once.
    private const double KeptShare = 0.8;

    // The folder's size is checked each time that this share of the limit has been written.
    private const double CheckedShare = 0.05;

    // Entries are spread over subfolders by one byte of their key, since file systems are slow with very large folders.
    private const int Subfolders = 256;
    private const int LongestStageName = 60;

    // A fix to a reader or a kernel changes results without changing any stage's version, so entries belong to one build.
    private static readonly UInt128 Build = RowKeys.Of(
        [],
        string.Concat(new[] { typeof(Signal.Welch), typeof(Recording), typeof(Stage) }.Select(type => type.Module.ModuleVersionId))
    );

    private readonly Lock _trimming = new();
    private long _bytesSinceCheck;

    /// <summary>The command line's cache: <c>NEUROML_CACHE</c>, or else <c>neuroml</c> in the user's folder for caches.</summary>
    public static string DefaultFolder => Variable("NEUROML_CACHE") ?? Path.Combine(UserCacheFolder(), "neuroml");

    /// <summary>The most bytes that the entries may take.</summary>
    internal long Limit { get; init; } = long.MaxValue;

    /// <summary>Lists the number and the size of each stage's entries, from the largest size down.</summary>
    public IReadOnlyList<(string Stage, int Entries, long Bytes)> List() =>
        [
            .. Entries()
                .GroupBy(file => file.Name.Split('.')[1])
                .Select(files => (Stage: files.Key, Entries: files.Count(), Bytes: files.Sum(file => file.Length)))
                .OrderByDescending(stage => stage.Bytes),
        ];

    /// <summary>Deletes the entries that were used longest ago, until the rest fit in some bytes. It touches no other file.</summary>
    public void Clear(long keptBytes = 0)
    {
        long totalBytes = 0;
        foreach (FileInfo file in Entries().OrderByDescending(file => file.LastWriteTimeUtc))
        {
            // An empty entry counts as a byte, so that clearing everything removes it too.
            totalBytes += Math.Max(1, file.Length);
            if (totalBytes > keptBytes)
            {
                Try(file.Delete);
            }
        }
    }

    /// <summary>Creates the folder. Features say something about people, so only its owner may read a new folder.</summary>
    /// <exception cref="InvalidInputException">The folder cannot be written.</exception>
    public void Create()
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

        // The time of writing doubles as the time of last use. It is renewed only hourly, to keep reading cheap.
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

        // There is no temporary file and no flush: the checksum exposes a torn entry, and two writers of one key write the same bytes.
        Try(() =>
        {
            Directory.CreateDirectory(Path.GetDirectoryName(PathOf(key, stage))!);
            File.WriteAllBytes(PathOf(key, stage), bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
        });

        // Adding up the folder is slow. A process does so whenever it has written a share of the limit, and also at random, in case many
        // processes each write less than that. The key's upper half serves as the random number.
        long bytesBetweenChecks = Math.Max(1, (long)(CheckedShare * Limit));
        long written = Interlocked.Add(ref _bytesSinceCheck, bytes.Length);
        long draw = (long)((ulong)(key >> 64) % (ulong)bytesBetweenChecks);
        if (written >= bytesBetweenChecks || draw < bytes.Length)
        {
            TrimIfFull();
        }
    }

    private static string UserCacheFolder()
    {
        if (!OperatingSystem.IsLinux())
        {
            return Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData);
        }

        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify);
        return Variable("XDG_CACHE_HOME") ?? Path.Combine(home, ".cache");
    }

    private static string? Variable(string name)
    {
        string? value = Environment.GetEnvironmentVariable(name);
        return string.IsNullOrWhiteSpace(value) ? null : value;
    }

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

    private void TrimIfFull()
    {
        lock (_trimming)
        {
            _bytesSinceCheck = 0;
            if (Entries().Sum(file => file.Length) > (1 - CheckedShare) * Limit)
            {
                Clear((long)(KeptShare * Limit));
            }
        }
    }

    private List<FileInfo> Entries()
    {
        List<FileInfo> entries = [];
        for (int number = 0; number < Subfolders; number++)
        {
            DirectoryInfo subfolder = new(Path.Combine(folder, Say($"{number:x2}")));
            if (subfolder.Exists)
            {
                // Asking whether a file exists also fixes its size and time, so that it may vanish afterward.
                Try(() => entries.AddRange(subfolder.EnumerateFiles().Where(file => EntryName().IsMatch(file.Name) && file.Exists)));
            }
        }

        return entries;
    }

    private string PathOf(UInt128 key, string stage)
    {
        string safeName = string.Concat(stage.Take(LongestStageName).Where(c => c is '-' or (>= 'a' and <= 'z') or (>= '0' and <= '9')));
        return Path.Combine(folder, Say($"{(byte)key:x2}"), Say($"{key ^ Build:x32}.{safeName}.bin"));
    }
}
