namespace NeuroML.Recordings;

/// <summary>Turns whatever goes wrong while a user's file is read into one message that names the file.</summary>
internal static class InputFile
{
    /// <summary>
    /// Runs <paramref name="read"/>, which reports a damaged file by an <see cref="InvalidDataException"/> with the cause.
    /// </summary>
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
    public static FileStream Open(string path) =>
        Compute.Current.MayRead?.Invoke(path) == false
            ? throw new InvalidInputException($"{Path.GetFileName(path)}: it lies outside the folder that is served. Copy it into that.")
            : new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

    /// <summary>Of a file and its partners, one after another.</summary>
    public static UInt128 Hash(string path, IEnumerable<string> partners) => Read(path, () =>
        {
            System.IO.Hashing.XxHash128 hash = new();
            byte[] buffer = System.Buffers.ArrayPool<byte>.Shared.Rent(1 << 16);
            foreach (string file in partners.Prepend(path))
            {
                using FileStream stream = Open(file);
                while (stream.Read(buffer) is > 0 and var count)
                {
                    Compute.Current.Cancellation.ThrowIfCancellationRequested();
                    hash.Append(buffer.AsSpan(0, count));
                }
            }

            System.Buffers.ArrayPool<byte>.Shared.Return(buffer);
            return hash.GetCurrentHashAsUInt128();
        });

    public static byte[] ReadAll(string path, int maxBytes, string kind)
    {
        using FileStream stream = Open(path);
        if (stream.Length > maxBytes)
        {
            throw new InvalidDataException(
                Say($"at {stream.Length >> 20:N0} MB it is too large for {kind}, whose limit is {maxBytes >> 20} MB.")
            );
        }

        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>Case is disregarded, since some file systems disregard it.</summary>
    public static bool AreSame(string first, string second) =>
        Path.GetFullPath(first).Equals(Path.GetFullPath(second), StringComparison.OrdinalIgnoreCase);

    public static InvalidInputException Missing(string path) =>
        new(
            Directory.Exists(path) ? $"{path}: this is a folder, and a file is needed." : $"{path}: no such file or folder. Check the path."
        );
}
