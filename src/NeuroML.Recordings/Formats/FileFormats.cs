namespace NeuroML.Recordings;

/// <summary>Lists the formats that are read, and chooses the reader for a file by its content and its ending.</summary>
internal static class FileFormats
{
    public static IReadOnlyList<FileFormat> All { get; } =
    [
        EdfReader.Format,
        BrainVisionReader.Format,
        MatReader.Format,
        TextRecordingReader.Format,
        FifReader.Format,
        GdfReader.Format,
        CntReader.Format,
        NihonKohdenReader.Format,
        TrcReader.Format,
        PersystReader.Format,
        EgiRawReader.Format,
        MffReader.Format,
        NicoletReader.Format,
        CurryReader.Format,
        XdfReader.Format,
        NumPyReader.Format,
    ];

    /// <summary>
    /// Whether a listing should take a file or a folder for a recording. A table or a note may still share its ending with a recording in
    /// text. Of a recording in several files, only the one that stands for it counts.
    /// </summary>
    public static bool MayBeRecording(string path)
    {
        if (Path.GetFileName(path).StartsWith('.'))
        {
            return false;
        }

        string file = MainFile(path);
        FileFormat? named = ByEnding(file);
        if (named is null || Directory.Exists(file))
        {
            return false;
        }

        if (named.EndingKind == EndingKind.Decisive)
        {
            return true;
        }

        try
        {
            FileProbe probe = new(file);
            return All.FirstOrDefault(format => format.Recognizes(probe)) is { } format && IsWorthOpening(format, file);
        }
        catch (Exception error) when (error is InvalidInputException or IOException or UnauthorizedAccessException)
        {
            // Opening it will say why its content is not there, and how to fetch it.
            return named.EndingKind == EndingKind.Usual;
        }
    }

    public static bool IsText(string path) => ByEnding(path) == TextRecordingReader.Format;

    /// <summary>Returns the ending by which a name belongs to a format, if it has one.</summary>
    public static string? Ending(string path) =>
        All.SelectMany(format => format.Endings).FirstOrDefault(ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    /// <summary>Whether a path is a folder that holds one recording, as EGI's are.</summary>
    public static bool IsRecordingFolder(string path) =>
        Path.TrimEndingDirectorySeparator(path).EndsWith(MffReader.FolderEnding, StringComparison.OrdinalIgnoreCase) && Directory.Exists(path);

    /// <summary>Returns the file that stands for a recording. That is the path itself, unless it is a recording's folder.</summary>
    public static string MainFile(string path) => IsRecordingFolder(path) ? new FileFinder(path).Find(MffReader.SignalName) : path;

    public static SignalSource Open(string path, ReadOptions options)
    {
        if (InputFile.Length(path) == 0)
        {
            throw new InvalidDataException("the file is empty. Copy or download it again.");
        }

        FileFormat format = Choose(new FileProbe(path));
        if (options.Variable is not null && !format.HasVariables)
        {
            throw new InvalidDataException("a `variable` was named for it, and only MATLAB, NumPy and XDF files have those. Leave it out.");
        }

        return format.Open(path, options);
    }

    private static FileFormat? ByEnding(string path) => Ending(path) is { } ending ? All.First(format => format.Endings.Contains(ending)) : null;

    // A damaged file is listed, so that its damage is reported.
    private static bool IsWorthOpening(FileFormat format, string path)
    {
        try
        {
            return format.IsRecording(path);
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            return true;
        }
    }

    // The content decides. Only where it shows nothing does the ending's reader get the file, which it reads or calls damaged.
    private static FileFormat Choose(FileProbe file)
    {
        FileFormat? named = ByEnding(file.Path);
        if (All.OrderBy(format => format != named).FirstOrDefault(format => format.Recognizes(file)) is { } recognized)
        {
            return recognized;
        }

        if (UnreadFormats.Explain(file) is { } explanation)
        {
            throw new InvalidDataException(explanation);
        }

        if (named is null || named.EndingKind == EndingKind.Shared)
        {
            throw new InvalidDataException(
                $"NeuroML does not read this kind of file. It reads {Listed(All.Select(format => format.Name), All.Count)}. "
                    + "Export it as .edf."
            );
        }

        return named;
    }
}
