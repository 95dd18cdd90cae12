using System.Buffers;
using System.IO.Hashing;
using System.Text;

namespace NeuroML.Recordings;

/// <summary>Turns whatever goes wrong while a user's file is read into one message that names the file.</summary>
internal static class InputFile
{
    /// <summary>
    /// Runs <paramref name="read"/>, which reports a damaged file by an <see cref="InvalidDataException"/> with the cause.
    /// </summary>
    public static T Read<T>(string path, Func<T> read)
    {
        if (!File.Exists(path))
        {
            throw Missing(path);
        }

        try
        {
            return read();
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
    /// <exception cref="InvalidInputException">It may not be read, or only stands in for content that is elsewhere.</exception>
    public static FileStream Open(string path)
    {
        if (!MayOpen(path))
        {
            throw new InvalidInputException($"{Path.GetFileName(path)}: it lies outside the folder that is served. Copy it into that.");
        }

        FileStream stream;
        try
        {
            stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        }
        catch (IOException error) when (Links.IsLink(path) && !File.Exists(Links.Resolve(path)))
        {
            throw new InvalidInputException($"{path}: {Placeholders.DescribeBrokenLink(path)}", error);
        }

        if (Placeholders.DescribePointer(stream) is { } cause)
        {
            stream.Dispose();
            throw new InvalidInputException($"{path}: {cause}");
        }

        return stream;
    }

    /// <summary>Returns whether a file's content is there to be read, and not only a link or a pointer to it.</summary>
    public static bool IsAvailable(string path)
    {
        try
        {
            Open(path).Dispose();
            return true;
        }
        catch (Exception error) when (error is InvalidInputException or IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    /// <summary>Returns whether the current work may open a file. A server may open only those in its folder.</summary>
    public static bool MayOpen(string path) => Compute.Current.MayRead?.Invoke(path) != false;

    /// <summary>Returns the size of a file's content in bytes. For a link, <see cref="FileInfo.Length"/> gives the link's own.</summary>
    public static long Length(string path)
    {
        using FileStream stream = Open(path);
        return stream.Length;
    }

    /// <summary>Returns a text without spaces that changes when a file is written to, or when a link is pointed elsewhere.</summary>
    public static string Stamp(string path)
    {
        using FileStream stream = Open(path);
        string stamp = Say($"{stream.Length},{File.GetLastWriteTimeUtc(stream.SafeFileHandle).Ticks}");
        if (!Links.IsLink(path))
        {
            return stamp;
        }

        // Two versions of a file in a store may well share their size and their time.
        byte[] target = Encoding.UTF8.GetBytes(Links.Resolve(path) ?? path);
        return Say($"{stamp},{XxHash3.HashToUInt64(target):x16}");
    }

    /// <summary>Hashes the content of a file and then of its partners, such as a header's data file.</summary>
    public static UInt128 Hash(string path, IEnumerable<string> partners) => Read(path, () => HashAll(partners.Prepend(path)));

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

    /// <summary>Returns whether two paths lead to one file, through any links. It disregards case, as some file systems do.</summary>
    public static bool AreSame(string first, string second) =>
        string.Equals(Links.Resolve(first) ?? first, Links.Resolve(second) ?? second, StringComparison.OrdinalIgnoreCase);

    public static InvalidInputException Missing(string path)
    {
        string cause = Directory.Exists(path) ? "this is a folder, and a file is needed." : "no such file or folder. Check the path.";
        return new InvalidInputException($"{path}: {cause}");
    }

    private static UInt128 HashAll(IEnumerable<string> paths)
    {
        XxHash128 hash = new();
        byte[] buffer = ArrayPool<byte>.Shared.Rent(1 << 16);
        foreach (string path in paths)
        {
            using FileStream stream = Open(path);
            for (int count = stream.Read(buffer); count > 0; count = stream.Read(buffer))
            {
                Compute.Current.Cancellation.ThrowIfCancellationRequested();
                hash.Append(buffer.AsSpan(0, count));
            }
        }

        ArrayPool<byte>.Shared.Return(buffer);
        return hash.GetCurrentHashAsUInt128();
    }
}
