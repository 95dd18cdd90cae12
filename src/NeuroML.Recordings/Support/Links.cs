namespace NeuroML.Recordings;

/// <summary>Follows symbolic links, of which data sets from DataLad and git-annex consist.</summary>
internal static class Links
{
    // Linux gives up after as many.
    private const int MostLinks = 40;

    /// <summary>Returns the full path with every link in it followed, or null if the links form a loop. The end need not exist.</summary>
    /// <remarks>
    /// <see cref="File.ResolveLinkTarget"/> follows only the last name, and so misplaces a target such as <c>../store/a.edf</c> when
    /// the link's own folder was reached through another link.
    /// </remarks>
    public static string? Resolve(string path)
    {
        int linksLeft = MostLinks;
        return Resolve(Path.GetFullPath(path), ref linksLeft);
    }

    /// <summary>Returns whether the path itself is a link, whatever the folders above it are.</summary>
    public static bool IsLink(string path) => new FileInfo(path).LinkTarget is not null;

    private static string? Resolve(string path, ref int linksLeft)
    {
        string resolved = Path.GetPathRoot(path)!;
        char[] separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];
        foreach (string name in path[resolved.Length..].Split(separators, StringSplitOptions.RemoveEmptyEntries))
        {
            string next = Path.GetFullPath(Path.Combine(resolved, name));
            if (new FileInfo(next).LinkTarget is not { } target)
            {
                resolved = next;
                continue;
            }

            linksLeft--;
            string? followed = linksLeft < 0 ? null : Resolve(Path.Combine(resolved, target), ref linksLeft);
            if (followed is null)
            {
                return null;
            }

            resolved = followed;
        }

        return resolved;
    }
}
