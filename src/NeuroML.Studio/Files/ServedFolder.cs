namespace NeuroML.Studio;

/// <summary>The folder that is served. A path is within it only if it still is after every link on the way has been followed.</summary>
internal sealed class ServedFolder
{
    public ServedFolder(string path) =>
        Root = Directory.Exists(path)
            ? Links.Resolve(path)!
            : throw new InvalidInputException($"{path}: there is no such folder. Name one that holds recordings or models.");

    public string Root { get; }

    public bool Holds(string path) =>
        Links.Resolve(path) is { } real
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
}
