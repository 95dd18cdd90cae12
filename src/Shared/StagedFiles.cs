namespace NeuroML.Recordings;

/// <summary>
/// Writes files under temporary names, and gives them their own only once all are whole. Disposing without
/// <see cref="Commit"/> removes them, so a failure or a cancellation leaves earlier files as they were.
/// </summary>
internal sealed class StagedFiles : IDisposable
{
    private readonly List<(string Temporary, string Path)> _files = [];
    private readonly List<string> _newFolders = [];

    public static void WriteOne(string path, Action<Stream> write)
    {
        using StagedFiles files = new();
        files.Add(path, write);
        files.Commit();
    }

    /// <summary>Fails now, rather than after a long computation, if <paramref name="path"/> cannot be written.</summary>
    public static void CheckWritable(string path)
    {
        using StagedFiles files = new();
        files.Add(path, _ => { });

        // Runs side by side may share a new parent folder, which must not vanish under one of them.
        files._newFolders.RemoveAll(folder => folder != Path.GetDirectoryName(Path.GetFullPath(path)));
    }

    /// <summary>Returns the cause in a few words, or null if the exception is not one by which the system refuses to write.</summary>
    public static string? CauseOfFailedWrite(Exception error) =>
        error switch
        {
            // .NET reports a file-size limit (EFBIG) as an out-of-range length, and appends the temporary name to other causes.
            ArgumentOutOfRangeException { ParamName: "value" } => "File too large",
            IOException or UnauthorizedAccessException => error.Message.Split(" : '")[0].TrimEnd('.'),
            _ => null,
        };

    /// <summary>Writes one file under a temporary name. Several threads may add files at once.</summary>
    public void Add(string path, Action<Stream> write) => Guard(path, () => WriteTemporary(path, write));

    public void Commit()
    {
        foreach ((string temporary, string path) in _files)
        {
            Guard(path, () => File.Move(temporary, path, overwrite: true));
        }

        _files.Clear();
        _newFolders.Clear();
    }

    public void Dispose()
    {
        foreach ((string temporary, _) in _files.Where(file => File.Exists(file.Temporary)))
        {
            File.Delete(temporary);
        }

        try
        {
            // The longest paths are the innermost folders, which must go first.
            foreach (string folder in _newFolders.OrderByDescending(folder => folder.Length).Where(Directory.Exists))
            {
                Directory.Delete(folder);
            }
        }
        catch (IOException)
        {
            // Another program has put something there since, so the folder stays.
        }
    }

    private static void Guard(string path, Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (CauseOfFailedWrite(error) is { } cause)
        {
            throw new InvalidInputException($"{path}: cannot be written ({cause}). Free some space, or choose another place.", error);
        }
    }

    private void WriteTemporary(string path, Action<Stream> write)
    {
        if (Directory.Exists(path))
        {
            throw new IOException("A folder has that name.");
        }

        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        string temporary = Path.Combine(folder, $".{Guid.NewGuid():N}.tmp");
        lock (_files)
        {
            for (string? absent = folder; absent is not null && !Path.Exists(absent); absent = Path.GetDirectoryName(absent))
            {
                _newFolders.Add(absent);
            }

            Directory.CreateDirectory(folder);
            _files.Add((temporary, path));
        }

        using FileStream stream = new(temporary, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, bufferSize: 1 << 16);
        write(stream);
        stream.Flush(flushToDisk: true);
    }
}
