namespace NeuroML.Recordings;

/// <summary>
/// Finds the other files of a recording. People rename and move such files without editing the header. If the header is a link, each
/// search is tried beside the link and then beside its target.
/// </summary>
internal static class PartnerFile
{
    /// <summary>Returns the file that a header names, else its namesake with the stated ending or a usual one, else null.</summary>
    public static string? Find(string header, string? stated, IReadOnlyList<string> usualEndings, List<string> warnings) =>
        BesideLinkOrTarget(header, path => Beside(path, stated, usualEndings, warnings));

    /// <summary>Returns the file with the header's own name and another ending, in any case, or null.</summary>
    public static string? Namesake(string header, string ending) =>
        BesideLinkOrTarget(header, path => Existing(path, Path.GetFileNameWithoutExtension(path) + ending));

    /// <summary>Returns the file of a name, or null. Any folders in the name are those of another machine, and are ignored.</summary>
    public static string? Named(string header, string name) => BesideLinkOrTarget(header, path => Existing(path, BareName(name)));

    private static string? BesideLinkOrTarget(string header, Func<string, string?> findBeside)
    {
        string? partner = findBeside(header);
        if (partner is null && Links.IsLink(header) && Links.Resolve(header) is { } target)
        {
            return findBeside(target);
        }

        return partner;
    }

    private static string BareName(string stated)
    {
        string name = stated.Split('/', '\\')[^1].Trim();
        return name.Any(char.IsControl) ? "" : name;
    }

    private static string? Existing(string header, string name)
    {
        if (name.Length == 0)
        {
            return null;
        }

        string path = new FileFinder(Path.GetDirectoryName(header) ?? "").Find(name);
        return File.Exists(path) ? path : null;
    }

    private static string? Beside(string header, string? stated, IReadOnlyList<string> usualEndings, List<string> warnings)
    {
        // BrainVision's $b stands for the header's own name.
        string stem = Path.GetFileNameWithoutExtension(header);
        string name = BareName(stated ?? "").Replace("$b", stem, StringComparison.Ordinal);
        string? named = Existing(header, name);
        string? namesake = usualEndings
            .Prepend(Path.GetExtension(name))
            .Where(ending => ending.Length > 0)
            .Select(ending => Existing(header, stem + ending))
            .FirstOrDefault(other => other is not null && !InputFile.AreSame(other, header));
        if (named is null && namesake is not null && name.Length > 0)
        {
            warnings.Add("its header names a partner file that is not there, so the one with its own name is used.");
        }
        else if (named is not null && namesake is not null && !InputFile.AreSame(named, namesake))
        {
            warnings.Add(
                $"its header names {Quoted(name)}, which is used, though {Quoted(Path.GetFileName(namesake))} stands beside it. "
                    + "Check which is right."
            );
        }

        return named ?? namesake;
    }
}
