namespace NeuroML.Recordings;

/// <summary>Finds a file that a table or a header names, though the name was written on another machine.</summary>
internal sealed class FileFinder(string root)
{
    private readonly Dictionary<string, ILookup<string, string>> _folders = [];

    /// <summary>The file's path; if there is no such file, where it should have been.</summary>
    public string Find(string name)
    {
        string written = name.Replace('\\', '/');
        string direct = Path.Combine(root, written);
        if (Exists(direct))
        {
            return direct;
        }

        // Of another machine's absolute path, the end may still lead from the table's folder to the file.
        string[] parts = written.Split('/', StringSplitOptions.RemoveEmptyEntries);
        bool absolute = written is ['/', ..] or [_, ':', '/', ..];
        return Enumerable
            .Range(0, absolute ? parts.Length : 1)
            .Select(skip => parts.Skip(skip).Aggregate((string?)root, Step))
            .FirstOrDefault(Exists)
            ?? (absolute ? written : direct);
    }

    // Some recordings are folders.
    private static bool Exists(string? path) => File.Exists(path) || (path is not null && FileFormats.IsRecordingFolder(path));

    // Windows ignores case, and macOS stores accents decomposed. A match counts only if it is the only one.
    private string? Step(string? folder, string part)
    {
        if (folder is null || !Directory.Exists(folder is "" ? "." : folder))
        {
            return null;
        }

        if (!_folders.TryGetValue(folder, out ILookup<string, string>? entries))
        {
            _folders[folder] = entries = new DirectoryInfo(folder is "" ? "." : folder)
                .EnumerateFileSystemInfos("*", new EnumerationOptions { AttributesToSkip = 0 })
                .ToLookup(entry => Table.Clean(entry.Name), entry => entry.Name, StringComparer.OrdinalIgnoreCase);
        }

        return Path.Exists(Path.Combine(folder, part)) ? Path.Combine(folder, part)
            : entries[Table.Clean(part)].ToArray() is [var only] ? Path.Combine(folder, only)
            : null;
    }
}
