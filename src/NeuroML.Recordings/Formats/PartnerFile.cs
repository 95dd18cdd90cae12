namespace NeuroML.Recordings;

/// <summary>Finds the data or marker file that a header names. People rename and move such files without editing the header.</summary>
internal static class PartnerFile
{
    /// <summary>
    /// The stated name beside the header, else the header's own name with the stated ending or a usual one. If the header is a link,
    /// the same is then tried beside its target. Null if there is none.
    /// </summary>
    public static string? Find(string header, string? stated, IReadOnlyList<string> usualEndings, List<string> warnings)
    {
        string? partner = Beside(header, stated, usualEndings, warnings);
        if (partner is null && Links.IsLink(header) && Links.Resolve(header) is { } target)
        {
            return Beside(target, stated, usualEndings, warnings);
        }

        return partner;
    }

    private static string? Beside(string header, string? stated, IReadOnlyList<string> usualEndings, List<string> warnings)
    {
        FileFinder finder = new(Path.GetDirectoryName(header) ?? "");
        string name = (stated ?? "")
            .Split('/', '\\')[^1]
            .Replace("$b", Path.GetFileNameWithoutExtension(header), StringComparison.Ordinal)
            .Trim();
        name = name.Any(char.IsControl) ? "" : name;
        string? named = name.Length > 0 && finder.Find(name) is var path && File.Exists(path) ? path : null;
        string? namesake = usualEndings
            .Prepend(Path.GetExtension(name))
            .Where(ending => ending.Length > 0)
            .Select(ending => finder.Find(Path.GetFileNameWithoutExtension(header) + ending))
            .FirstOrDefault(other => File.Exists(other) && !InputFile.AreSame(other, header));
        if (named is null && namesake is not null && name.Length > 0)
        {
            warnings.Add("its header names a partner file that is not there, so the one with its own name is used.");
        }
        else if (named is not null && namesake is not null && !InputFile.AreSame(named, namesake))
        {
            warnings.Add(
                $"its header names {Quoted(name)}, which is used, though {Quoted(Path.GetFileName(namesake))} stands beside it. "
                    + $"Check which is right."
            );
        }

        return named ?? namesake;
    }
}
