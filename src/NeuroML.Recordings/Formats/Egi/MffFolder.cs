using System.Xml.Linq;

namespace NeuroML.Recordings;

/// <summary>The files beside an MFF recording's first signal file. It remembers which were used, and never reads subject.xml.</summary>
internal sealed class MffFolder(string signalFile, List<string> warnings)
{
    public List<string> UsedFiles { get; } = [];

    /// <summary>The names of the files that hold tracks of events.</summary>
    public IEnumerable<string> EventTracks =>
        new DirectoryInfo(Path.GetDirectoryName(Path.GetFullPath(signalFile))!)
            .EnumerateFiles("Events*.xml", new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive })
            .Select(file => file.Name)
            .Order(StringComparer.Ordinal);

    public string? Find(string name)
    {
        string? path = PartnerFile.Named(signalFile, name);
        if (path is not null)
        {
            UsedFiles.Add(path);
        }

        return path;
    }

    /// <summary>Returns the root of an XML file, or null if it is absent or malformed.</summary>
    /// <param name="name">The file's name.</param>
    /// <param name="content">What is unknown without it.</param>
    public XElement? Xml(string name, string content)
    {
        if (Find(name) is not { } path)
        {
            return null;
        }

        XElement? root = XmlText.Parse(InputFile.ReadAll(path, Limits.TextBytes, "an XML file"));
        if (root is null)
        {
            warnings.Add($"its {Quoted(name)} is malformed, so it is read without {content}.");
        }

        return root;
    }
}
