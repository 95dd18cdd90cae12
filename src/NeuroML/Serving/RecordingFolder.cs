using System.IO.Enumeration;

namespace NeuroML;

/// <summary>A folder whose recordings a viewer or a service opens by name. It is safe to share between threads.</summary>
/// <remarks>
/// A name is a path relative to the folder, and cannot lead out of it, whatever links lie on the way. A header can name other files, so
/// a server should also do its work within <see cref="WorkLimits.RestrictFiles"/>, with <see cref="Contains"/> as the rule.
/// </remarks>
public sealed class RecordingFolder
{
    // These are generous guesses at the memory that a parsed header and a scanned table take.
    private const long HeaderBytes = 1 << 20;
    private const long TableBytes = 16 * HeaderBytes;

    private readonly Memo _opened = new(256 * HeaderBytes);

    /// <summary>Wraps a folder without reading it.</summary>
    /// <exception cref="InvalidInputException">There is no such folder.</exception>
    public RecordingFolder(string path)
    {
        if (!Directory.Exists(path))
        {
            throw new InvalidInputException($"{path}: there is no such folder. Name one that holds recordings or models.");
        }

        Root = Links.Resolve(path)!;
    }

    /// <summary>The folder's full path, with every link followed.</summary>
    public string Root { get; }

    /// <summary>
    /// Whether a cohort table in the folder supplies the rate, channel names and metadata of the files that it lists. The default is true.
    /// </summary>
    public bool UsesCohortTables { get; init; } = true;

    /// <summary>Tells whether a file's ending is that of a recording. A table may have such an ending too.</summary>
    public static bool HasRecordingEnding(string path) =>
        FileFormats.Ending(path) is not null || path.EndsWith(MffReader.FolderEnding, StringComparison.OrdinalIgnoreCase);

    /// <summary>Returns the file to open among those of one recording, such as a .vhdr among its partners. No files give null.</summary>
    /// <param name="paths">Full paths, since some formats show only by their content.</param>
    public static string? MainFile(IReadOnlyList<string> paths) =>
        paths.Where(FileFormats.MayBeRecording).OrderBy(FileFormats.IsText).Concat(paths).FirstOrDefault();

    /// <summary>Tells whether a path lies within the folder after every link on the way has been followed.</summary>
    public bool Contains(string path)
    {
        string prefix = Path.EndsInDirectorySeparator(Root) ? Root : Root + Path.DirectorySeparatorChar;
        return Links.Resolve(path) is { } resolved && resolved.StartsWith(prefix, StringComparison.Ordinal);
    }

    /// <summary>Returns the full path of a named file. It is null both for a file that is missing and for one that lies outside.</summary>
    public string? Find(string name)
    {
        if (Path.IsPathRooted(name) || name.Any(char.IsControl))
        {
            return null;
        }

        string path = FileFormats.MainFile(Path.GetFullPath(Path.Combine(Root, name)));
        return File.Exists(path) && Contains(path) ? path : null;
    }

    /// <summary>Lists the names of all files that are not hidden, with forward slashes. Links to folders are not followed.</summary>
    public IEnumerable<string> EnumerateFiles()
    {
        EnumerationOptions options = new() { RecurseSubdirectories = true, IgnoreInaccessible = true };
        return new FileSystemEnumerable<string>(Root, (ref entry) => NameOf(entry.ToFullPath()), options)
        {
            ShouldRecursePredicate = (ref entry) => !IsLink(ref entry),
            ShouldIncludePredicate = (ref entry) => !entry.IsDirectory && (!IsLink(ref entry) || Contains(entry.ToFullPath())),
        };

        static bool IsLink(ref FileSystemEntry entry) => entry.Attributes.HasFlag(FileAttributes.ReparsePoint);
    }

    /// <summary>Tells whether a named file is a recording. The first lines of a text file are read, to tell samples from a table.</summary>
    public bool IsRecording(string name)
    {
        if (Find(name) is not { } path || !FileFormats.MayBeRecording(path))
        {
            return false;
        }

        try
        {
            return !FileFormats.IsText(path) || TextRecordingReader.HoldsSamples(path);
        }
        catch (Exception error) when (error is InvalidInputException or IOException)
        {
            // One file that has just gone, or a link that leads nowhere, must not hide the others from a listing.
            return false;
        }
    }

    /// <summary>Opens a recording as a cohort of one entry, under its name. The header is remembered until the file changes.</summary>
    /// <param name="name">The file's path within the folder.</param>
    /// <param name="sampleRate">The rate in Hz, for a file that states none.</param>
    /// <param name="channels">The channels' names, for a file that gives none.</param>
    /// <param name="metadata">Metadata such as the age. It takes precedence over a cohort table's.</param>
    /// <exception cref="InvalidInputException">The folder has no such file, or it is not a usable recording.</exception>
    public Cohort Open(
        string name,
        double? sampleRate = null,
        IReadOnlyList<string>? channels = null,
        IReadOnlyDictionary<string, string>? metadata = null
    )
    {
        if (Find(name) is not { } path)
        {
            throw new InvalidInputException($"There is no file {Quoted(name)} in {Root}.");
        }

        CohortEntry? listed = UsesCohortTables ? FindInTable(path) : null;
        ReadOptions read = listed?.Source!.Options ?? new ReadOptions();
        read = read with { SampleRate = sampleRate ?? read.SampleRate, Channels = channels ?? read.Channels };
        Dictionary<string, string> allMetadata = (metadata?.AsEnumerable() ?? [])
            .Concat(listed?.Metadata.AsEnumerable() ?? [])
            .DistinctBy(cell => Table.Key(cell.Key))
            .ToDictionary();

        string key = Say(
            $"{Stamp(path)} {read with { Channels = null }} {string.Join(' ', read.Channels ?? [])} {string.Join('\0', allMetadata)}"
        );
        CohortOptions options = new() { Read = read, Metadata = allMetadata };
        Cohort cohort = _opened.GetOrAdd(key, () => Cohort.OfFiles([path], options), _ => HeaderBytes);
        return cohort.With([cohort.Entries[0] with { File = NameOf(path), Subject = NameOf(path) }]);
    }

    private static string Stamp(string path) => InputFile.Read(path, () => $"{path} {InputFile.Stamp(path)}");

    private static ILookup<string, CohortEntry> EntriesByPath(string table)
    {
        IEnumerable<CohortEntry> entries;
        try
        {
            entries = Cohort.Scan(table).Entries;
        }
        catch (InvalidInputException)
        {
            // An invalid table must not keep its recordings from being looked at.
            entries = [];
        }

        return entries
            .Where(entry => entry.Source is not null)
            .ToLookup(entry => Path.GetFullPath(FileFormats.MainFile(entry.Source!.Path)));
    }

    // A recording that is a folder goes by the folder's name.
    private string NameOf(string path)
    {
        string folder = Path.GetDirectoryName(path)!;
        bool standsForFolder = folder != Root && FileFormats.IsRecordingFolder(folder) && FileFormats.MainFile(folder) == path;
        return Path.GetRelativePath(Root, standsForFolder ? folder : path).Replace(Path.DirectorySeparatorChar, '/');
    }

    /// <summary>Returns a file's entry in the nearest cohort table above it, or null.</summary>
    private CohortEntry? FindInTable(string path)
    {
        for (string? above = Path.GetDirectoryName(path); above?.Length >= Root.Length; above = Path.GetDirectoryName(above))
        {
            if (CohortLoader.TableOf(above) is { } table && Contains(table))
            {
                return _opened.GetOrAdd(Stamp(table), () => EntriesByPath(table), _ => TableBytes)[path].FirstOrDefault();
            }
        }

        return null;
    }
}
