namespace NeuroML.Recordings;

/// <summary>Turns whatever goes wrong while a user's file is read into one message that names the file.</summary>
internal static class InputFile
{
    /// <summary>Runs <paramref name="read"/>, which reports a damaged file by an <see cref="InvalidDataException"/> with the cause.</summary>
    public static T Read<T>(string path, Func<T> read)
    {
        try
        {
            return File.Exists(path) ? read() : throw Missing(path);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidInputException($"{path}: {error.Message}", error);
        }
        catch (EndOfStreamException error)
        {
            throw new InvalidInputException($"{path}: the file is cut off. Copy or export it again.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException($"{path}: cannot be read ({error.Message.TrimEnd('.')}).", error);
        }
    }

    /// <summary>Opens a file that another program, such as a spreadsheet or a recorder, may still hold open.</summary>
    public static FileStream Open(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

    public static byte[] ReadAll(string path, int maxBytes, string kind)
    {
        using FileStream stream = Open(path);
        if (stream.Length > maxBytes)
        {
            throw new InvalidDataException(Say($"at {stream.Length >> 20:N0} MB it is too large for {kind}, whose limit is {maxBytes >> 20} MB."));
        }

        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>Case is disregarded, since some file systems disregard it.</summary>
    public static bool AreSame(string first, string second) => Path.GetFullPath(first).Equals(Path.GetFullPath(second), StringComparison.OrdinalIgnoreCase);

    public static InvalidInputException Missing(string path) =>
        new(Directory.Exists(path) ? $"{path}: this is a folder, and a file is needed." : $"{path}: no such file or folder. Check the path.");
}
