namespace NeuroML.Recordings;

/// <summary>Chooses the reader for a file.</summary>
internal static class FileFormats
{
    private static readonly string[] TextEndings = [".csv", ".tsv", ".txt", ".csv.gz", ".tsv.gz", ".txt.gz"];

    private static readonly (string Ending, Func<string, ReadOptions, SignalSource> Open)[] Readers =
    [
        (".edf", EdfReader.Open),
        (".bdf", EdfReader.Open),
        (".rec", EdfReader.Open),
        (".vhdr", (path, _) => BrainVisionReader.Open(path)),
        (".set", MatReader.Open),
        (".mat", MatReader.Open),
        .. TextEndings.Select(ending => (ending, (Func<string, ReadOptions, SignalSource>)((path, _) => TextRecordingReader.Open(path)))),
    ];

    /// <summary>By its name alone, which a table or a note may share with a recording in text.</summary>
    public static bool MayBeRecording(string path) => !Path.GetFileName(path).StartsWith('.') && Ending(path) is not null;

    public static bool IsText(string path) => TextEndings.Contains(Ending(path));

    public static string? Ending(string path) =>
        Array.Find(Readers, reader => path.EndsWith(reader.Ending, StringComparison.OrdinalIgnoreCase)).Ending;

    public static SignalSource Open(string path, ReadOptions options)
    {
        string? ending = Ending(path);
        if (InputFile.Length(path) == 0)
        {
            throw new InvalidDataException("the file is empty. Copy or download it again.");
        }

        if (options.Variable is not null && ending is not (".mat" or ".set"))
        {
            throw new InvalidDataException("a `variable` was named for it, and only MATLAB files have those. Leave it out.");
        }

        return ending is not null
            ? Array.Find(Readers, reader => reader.Ending == ending).Open(path, options)
            : throw new InvalidDataException(
                Path.GetExtension(path).ToUpperInvariant() switch
                {
                    ".FDT" => "this file holds only the samples of an EEGLAB recording. Name its .set file instead.",
                    ".VMRK" or ".EEG" =>
                        "if this is part of a BrainVision recording, name its .vhdr file instead. Otherwise export it as EDF.",
                    _ => $"NeuroML does not read this kind of file. It reads {Listed(Readers.Select(reader => reader.Ending), 20)}.",
                }
            );
    }
}
