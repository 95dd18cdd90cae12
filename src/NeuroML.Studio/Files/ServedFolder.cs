namespace NeuroML.Studio;

/// <summary>The folder that is served. A path is within it only if it still is after every link on the way has been followed.</summary>
internal sealed class ServedFolder
{
    private const int MostLinks = 40;

    public ServedFolder(string path) =>
        Root = Directory.Exists(path)
            ? Real(Path.GetFullPath(path), 0)!
            : throw new InvalidInputException($"{path}: there is no such folder. Name one that holds recordings or models.");

    public string Root { get; }

    public bool Holds(string path) =>
        Real(Path.GetFullPath(path), 0) is { } real
        && real.StartsWith(Path.EndsInDirectorySeparator(Root) ? Root : Root + Path.DirectorySeparatorChar, StringComparison.Ordinal);

    /// <summary>The whole path of a file that a request names. What lies outside gets the same answer as what is not there.</summary>
    public string Resolve(string relative) =>
        !Path.IsPathRooted(relative)
        && !relative.Any(char.IsControl)
        && Path.GetFullPath(Path.Combine(Root, relative)) is var path
        && File.Exists(path)
        && Holds(path)
            ? path
            : throw new Refusal(404, $"There is no file {Quoted(relative)} in the studio's folder. /api/library lists them.");

    public string NameOf(string path) => Path.GetRelativePath(Root, path).Replace(Path.DirectorySeparatorChar, '/');

    /// <summary>Those that are not hidden. Links to folders are not followed.</summary>
    public IEnumerable<string> Files() =>
        new System.IO.Enumeration.FileSystemEnumerable<string>(
            Root,
            (ref entry) => entry.ToFullPath(),
            new EnumerationOptions { RecurseSubdirectories = true, IgnoreInaccessible = true }
        )
        {
            ShouldRecursePredicate = (ref entry) => !entry.Attributes.HasFlag(FileAttributes.ReparsePoint),
            ShouldIncludePredicate = (ref entry) =>
                !entry.IsDirectory && (!entry.Attributes.HasFlag(FileAttributes.ReparsePoint) || Holds(entry.ToFullPath())),
        };

    // Null for a loop. A link's `..` is taken after the links before it, as the system takes it.
    private static string? Real(string path, int links)
    {
        string? real = Path.GetPathRoot(path)!;
        foreach (
            string part in path[real.Length..]
                .Split([Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries)
        )
        {
            string next = Path.GetFullPath(Path.Combine(real, part));
            real =
                new FileInfo(next).LinkTarget is not { } target ? next
                : links < MostLinks ? Real(Path.Combine(real, target), links + 1)
                : null;
            if (real is null)
            {
                break;
            }
        }

        return real;
    }
}
