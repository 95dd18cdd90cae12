using System.Text;

namespace NeuroML.Recordings;

/// <summary>Keeps a command from overwriting a file that NeuroML did not write.</summary>
/// <remarks>A file is recognised by its content, so that those of earlier releases are recognised too, wherever they were moved.</remarks>
internal static class OutputFile
{
    private const int MostHeadCharacters = 1 << 22;

    /// <summary>Fails now, rather than after the work, if the path cannot be written or holds somebody else's file.</summary>
    /// <param name="path">The output's path, which need not exist.</param>
    /// <param name="isOurs">A test of whether the file at a path is one that NeuroML wrote, of the kind that would replace it.</param>
    public static void Check(string path, Func<string, bool> isOurs)
    {
        RequireReplaceable(path, isOurs);
        StagedFiles.CheckWritable(path);
    }

    /// <summary>Refuses somebody else's file. An empty file holds nothing to lose, and scripts make one to reserve a name.</summary>
    public static void RequireReplaceable(string path, Func<string, bool> isOurs)
    {
        if (File.Exists(path) && new FileInfo(path).Length > 0 && !Recognises(path, isOurs))
        {
            throw new InvalidInputException(
                $"{path}: NeuroML did not write this file, or it was changed since, and it would be overwritten. "
                    + "Move it away, or choose another place for the output."
            );
        }
    }

    /// <summary>Applies a test to a file. One that is missing or cannot be read fails it.</summary>
    public static bool Recognises(string path, Func<string, bool> isOurs)
    {
        try
        {
            return File.Exists(path) && new FileInfo(path).Length > 0 && isOurs(path);
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or InvalidDataException or System.Text.Json.JsonException)
        {
            return false;
        }
    }

    /// <summary>Returns the beginning of a file as text. The default length holds any header.</summary>
    public static string Head(string path, int characters = MostHeadCharacters)
    {
        using StreamReader reader = new(InputFile.Open(path), Encoding.UTF8);
        char[] text = new char[Math.Min(characters, reader.BaseStream.Length)];
        return new string(text, 0, reader.ReadBlock(text));
    }

    /// <summary>Returns the first line of a file, without its line break.</summary>
    public static string FirstLine(string path) => Head(path).Split('\n', 2)[0].TrimEnd('\r');

    /// <summary>Returns whether an EDF file names NeuroML as its equipment, as all do that NeuroML writes.</summary>
    public static bool IsOurEdf(string path)
    {
        const int RecordingField = 88;
        const int FieldLength = 80;
        using FileStream stream = InputFile.Open(path);
        byte[] header = new byte[RecordingField + FieldLength];
        stream.ReadExactly(header);
        string[] words = Encoding.ASCII.GetString(header, RecordingField, FieldLength).Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return words is ["Startdate", _, _, _, "NeuroML" or EdfHeader.SimulatedMark, ..];
    }
}
