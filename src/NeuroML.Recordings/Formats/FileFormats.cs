namespace NeuroML.Recordings;

/// <summary>Chooses the reader for a file.</summary>
internal static class FileFormats
{
    private static readonly (string Ending, Func<string, ReadOptions, SignalSource> Open)[] Readers =
    [
        (".edf", EdfReader.Open), (".bdf", EdfReader.Open), (".rec", EdfReader.Open),
    ];

    public static bool IsRecording(string path) => !Path.GetFileName(path).StartsWith('.') && Find(path) is not null;

    public static SignalSource Open(string path, ReadOptions options) => new FileInfo(path).Length == 0
        ? throw new InvalidDataException("the file is empty. Copy or download it again.")
        : (Find(path) ?? throw new InvalidDataException(
            $"NeuroML does not read this kind of file. It reads {Listed(Readers.Select(reader => reader.Ending), 20)}."))(path, options);

    private static Func<string, ReadOptions, SignalSource>? Find(string path) =>
        Array.Find(Readers, reader => path.EndsWith(reader.Ending, StringComparison.OrdinalIgnoreCase)).Open;
}
